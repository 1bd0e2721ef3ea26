#include "io/output/spreadsheet.hpp"

#include "support/text/input.hpp"
#include "support/text/records.hpp"

#include <algorithm>
#include <array>

namespace fastalign {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";
// Spreadsheets show and save an integer with more digits than this in the form 1.23457E+11.
constexpr size_t kMostPlainDigits = 11;

// A label with more bytes than this is never taken for a number or a date.
constexpr size_t kLongestNumber = 400;

// A spreadsheet treats a cell that begins with one of these characters as a formula. East Asian
// versions also accept the full-width characters.
constexpr std::array<std::string_view, 8> kFormulaStarts{"=",  "+",  "-",  "@",
                                                         "＝", "＋", "－", "＠"};
constexpr std::array<std::string_view, 14> kNumberMarks{" ", ".", ",", ":", "/", "-", "+",
                                                        "%", "(", ")", "$", "€", "£", "¥"};
constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 9> kConstants{
    "true", "false", "#n/a", "#ref!", "#name?", "#num!", "#null!", "#value!", "#div/0!"};

bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

/// Returns the length of the prefix in `starts` that `text` begins with, or zero.
template <class Starts>
size_t start_of(std::string_view text, const Starts& starts) {
  const auto found = std::find_if(starts.begin(), starts.end(),
                                  [&](std::string_view start) { return starts_with(text, start); });
  return found == starts.end() ? 0 : found->size();
}

/// True for an integer that a spreadsheet converts to a number but writes back unchanged.
bool is_plain_integer(std::string_view text) {
  return text.size() <= kMostPlainDigits &&
         text.find_first_not_of(kDigits) == std::string_view::npos &&
         (text.size() == 1 || !starts_with(text, "0"));
}

/// True if a run of letters may be part of a number, a date or a time.
bool is_number_word(std::string_view before, std::string_view word, std::string_view after) {
  const auto begins = [&](std::string_view month) { return starts_with(month, word); };
  if (word.size() >= 3) return std::any_of(kMonths.begin(), kMonths.end(), begins);
  if (!has_any(before, kDigits)) return false;
  // Between digits, "e" may mark an exponent, as in 1e5, and "t" the time in an ISO 8601 date.
  if (word == "e" || (word == "t" && has_any(before, "-"))) return has_any(after, kDigits);
  const bool half_of_day = word == "am" || word == "pm";
  return after.empty() && (half_of_day || ((word == "a" || word == "p") && ends_with(before, " ")));
}

/// Accepts any text that could be a number or a date, since what a spreadsheet converts depends on
/// its locale.
bool may_be_number_or_date(std::string_view text) {
  if (text.size() > kLongestNumber || !has_any(text, kDigits)) return false;
  for (size_t k = 0; (k = text.find_first_not_of(kDigits, k)) != std::string_view::npos;) {
    const std::string_view rest = text.substr(k);
    const std::string_view word = rest.substr(0, rest.find_first_not_of(kLetters));
    const size_t length = word.empty() ? start_of(rest, kNumberMarks) : word.size();
    if (length == 0) return false;
    if (!word.empty() && !is_number_word(text.substr(0, k), word, rest.substr(length)))
      return false;
    k += length;
  }
  return true;
}

bool needs_guard(std::string_view label) {
  if (is_plain_integer(label)) return false;
  const std::string text = lower_case(trimmed(label));
  return has_any(label.substr(0, 1), "'\t\r\n") || start_of(text, kFormulaStarts) > 0 ||
         std::find(kConstants.begin(), kConstants.end(), text) != kConstants.end() ||
         may_be_number_or_date(text);
}

}  // namespace

std::string guarded_for_spreadsheet(std::string_view label) {
  return (needs_guard(label) ? "'" : "") + std::string(label);
}

}  // namespace fastalign
