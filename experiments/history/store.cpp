#include "experiments/history/store.hpp"

#include "experiments/history/store_parser.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/json_text.hpp"
#include "support/text/json_file.hpp"

#include <fmt/format.h>

namespace fastalign::compare {
namespace {

using nlohmann::json;

constexpr int kHistorySchema = 1;

/// Calls visit(key, member) for each member of a run that the history file leaves out when it is
/// empty.
template <class AnyRun, class Visit>
void visit_optional_keys(AnyRun& run, const Visit& visit) {
  visit("reference", run.reference);
  visit("subject", run.subject);
  visit("dated", run.dated);
  visit("measured", run.measured);
  visit("configuration", run.configuration);
  visit("program", run.program);
  visit("build", run.build);
  visit("higher_is_better", run.higher_is_better);
  visit("failed", run.failed);
  visit("skipped", run.skipped);
  visit("unfinished", run.unfinished);
  visit("missing", run.missing);
}

void read_entry(const json& entry, Run& run) {
  entry.at("commit").get_to(run.commit);
  entry.at("date").get_to(run.date);
  entry.at("machine").get_to(run.machine);
  entry.at("machine_description").get_to(run.machine_description);
  static_cast<void>(entry.at("cases"));
  run.measured = run.date;
  visit_optional_keys(run, [&](const char* key, auto& member) {
    if (entry.contains(key)) entry.at(key).get_to(member);
  });
}

std::string on_a_line(const json& value) {
  return value.dump(-1, ' ', false, json::error_handler_t::replace);
}

/// Writes runs as JSON text, without building a JSON tree of their measurements.
class EntryWriter {
 public:
  explicit EntryWriter(const Names& names) : names_(names) {}

  std::string entry_of(const Run& run) {
    json head = {{"commit", run.commit},
                 {"date", run.date},
                 {"machine", run.machine},
                 {"machine_description", run.machine_description}};
    visit_optional_keys(run, [&](const char* key, const auto& member) {
      if (member != std::decay_t<decltype(member)>()) head[key] = member;
    });
    std::string text = on_a_line(head);
    text.back() = ',';
    text += "\"cases\":" + table_of(run.figures, [&](const Figure& figure) {
              const auto [value, low, high] = figure.measurement;
              return fmt::format(R"({}:{{"value":{},"low":{},"high":{}}})", key_of(figure.metric),
                                 value, low, high);
            });
    const auto member_of = [&](const CaseValue& one) {
      return fmt::format("{}:{}", key_of(one.name), one.value);
    };
    if (!run.steps.empty()) text += ",\"steps\":" + table_of(run.steps, member_of);
    if (!run.tuning.empty()) text += ",\"tuning\":" + table_of(run.tuning, member_of);
    return text + '}';
  }

 private:
  const std::string& key_of(NameId id) {
    std::string& key = keys_[id];
    if (key.empty()) key = on_a_line(names_[id]);
    return key;
  }

  template <class Item, class Member>
  std::string table_of(const std::vector<Item>& items, const Member& member_of) {
    std::string text = "{";
    for (size_t i = 0; i < items.size(); ++i) {
      const bool opens = i == 0 || items[i].case_id != items[i - 1].case_id;
      if (i > 0) text += opens ? "}," : ",";
      if (opens) text += key_of(items[i].case_id) + ":{";
      text += member_of(items[i]);
    }
    return text + (items.empty() ? "}" : "}}");
  }

  const Names& names_;
  std::unordered_map<NameId, std::string> keys_;
};

}  // namespace

NameId Names::id_of(const std::string& name) {
  const auto [place, added] = ids_.try_emplace(name, static_cast<NameId>(names_.size()));
  if (added) names_.push_back(name);
  return place->second;
}

std::optional<History> parse_if_history(const std::string& text, const std::string& path) {
  json document;
  History history;
  StoreParser parser(document, history);
  const bool parsed = json::sax_parse(text, &parser);
  // If the text is not valid JSON, parsing it again throws an error that says why.
  if (!parsed) document = parse_json_text(text, path);
  if (!document.contains("kind") || document.at("kind") != "history") return std::nullopt;
  try {
    if (const int schema = document.at("schema"); schema > kHistorySchema) {
      throw InputError(fmt::format("{} has schema {}, from a newer release; this one reads {}",
                                   path, schema, kHistorySchema));
    }
    const json& entries = document.at("entries");
    if (!parsed || !entries.is_array() || entries.size() != history.runs.size()) {
      throw InputError(path + " is damaged: an entry does not hold its figures as numbers");
    }
    for (size_t i = 0; i < entries.size(); ++i) read_entry(entries[i], history.runs[i]);
    history.ancestry = document.value("ancestry", history.ancestry);
    return history;
  } catch (const json::exception& error) {
    throw InputError(fmt::format("{} is damaged: {}", path, plain_cause(error.what())));
  }
}

History read_history(const std::string& path) {
  std::optional<History> history = parse_if_history(read_json_text(path), path);
  if (!history) throw InputError(path + " is not a history store");
  return std::move(*history);
}

void write_history(const std::string& path, const History& history) {
  AtomicFile file(path);
  file.write(fmt::format(R"({{"kind":"history","schema":{},"ancestry":{},"entries":[)",
                         kHistorySchema, on_a_line(history.ancestry)));
  EntryWriter writer(history.names);
  for (const Run& run : history.runs) {
    file.write(&run == history.runs.data() ? "\n" : ",\n");
    file.write(writer.entry_of(run));
  }
  file.write("\n]}\n");
  file.commit();
}

}  // namespace fastalign::compare
