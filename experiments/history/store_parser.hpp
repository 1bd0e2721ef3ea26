#pragma once

#include "experiments/history/store.hpp"

#include <nlohmann/json.hpp>

namespace fastalign::compare {

/// Parses a history file in one pass. The "cases", "steps" and "tuning" of its entries, which are
/// nearly all of it, go straight into `history`, since a JSON tree of them takes many times the
/// file's size. The rest goes into `document`.
class StoreParser : public nlohmann::json_sax<nlohmann::json> {
 public:
  StoreParser(nlohmann::json& document, History& history) : next_(&document), history_(history) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add_number(value); }
  bool number_unsigned(number_unsigned_t value) override { return add_number(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return add_number(value);
  }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(size_t size) override;
  bool key(string_t& name) override;
  bool end_object() override;
  bool start_array(size_t /*size*/) override { return open(nlohmann::json::array()); }
  bool end_array() override { return end_object(); }
  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return false;
  }

 private:
  enum class Table { none, cases, steps, tuning };

  template <class Number>
  bool add_number(Number value) {
    return table_ == Table::none ? add(value) : add_to_table(static_cast<double>(value));
  }
  bool add(nlohmann::json value);
  bool open(nlohmann::json container);
  bool add_to_table(double value);

  nlohmann::json* next_;  ///< where the next parsed value goes, unless it is an array's element
  std::vector<nlohmann::json*> open_;
  History& history_;
  bool in_entries_ = false;
  Table table_ = Table::none;
  int table_depth_ = 0;
  Figure figure_;
  double* field_ = nullptr;  ///< the member of `figure_` that receives the next number
};

}  // namespace fastalign::compare
