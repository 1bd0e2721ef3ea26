#pragma once

#include "support/text/strings.hpp"

#include <ostream>
#include <streambuf>

namespace fastalign::cli {

/// Passes everything that is written to the stream through printable() for the lifetime of this
/// object, so that a name in a user's file cannot send control sequences to the terminal.
class PrintableStream final : public std::streambuf {
 public:
  explicit PrintableStream(std::ostream& stream) : stream_(stream), target_(stream.rdbuf(this)) {}
  PrintableStream(const PrintableStream&) = delete;
  PrintableStream& operator=(const PrintableStream&) = delete;
  ~PrintableStream() override { stream_.rdbuf(target_); }

 private:
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    const std::string safe = printable({text, static_cast<size_t>(count)});
    const auto length = static_cast<std::streamsize>(safe.size());
    return target_->sputn(safe.data(), length) == length ? count : 0;
  }
  int_type overflow(int_type code) override {
    if (code == traits_type::eof()) return traits_type::not_eof(code);
    const char byte = traits_type::to_char_type(code);
    return xsputn(&byte, 1) == 1 ? code : traits_type::eof();
  }
  int sync() override { return target_->pubsync(); }

  std::ostream& stream_;
  std::streambuf* target_;
};

}  // namespace fastalign::cli
