#include "io/tables/workbook.hpp"

#include "io/containers/npz_file.hpp"
#include "io/containers/xml.hpp"
#include "io/containers/zip_archive.hpp"
#include "io/tables/cell_formats.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace fastalign {
namespace {

constexpr const char* kWorkbookPart = "xl/workbook.xml";
// These are Excel's own limits.
constexpr std::int64_t kMostSheetRows = 1'048'576;
constexpr size_t kMostSheetColumns = 16'384;

/// Maps each column of a sheet to its column in the text that the sheet is converted to. Empty
/// columns at the left are dropped, and long runs of them are shortened to keep the text small.
std::vector<size_t> places_of_columns(const std::vector<bool>& is_used) {
  constexpr size_t kLongestGap = 26;
  std::vector<size_t> places(is_used.size());
  for (size_t column = 0, next = 0, gap = kLongestGap; column < places.size(); ++column) {
    places[column] = next;
    gap = is_used[column] ? 0 : gap + 1;
    if (gap <= kLongestGap) ++next;
  }
  return places;
}

/// Finds a file in a .xlsx archive. The format's file names are not case-sensitive.
std::optional<size_t> find_part(const ZipArchive& archive, const std::string& part) {
  if (const std::optional<size_t> member = archive.find(part)) return member;
  const std::string wanted = lower_case(part);
  for (size_t member = 0; member < archive.names().size(); ++member) {
    if (lower_case(archive.names()[member]) == wanted) return member;
  }
  return std::nullopt;
}

class Workbook {
 public:
  Workbook(const TableFile& file, const WorkbookParts& parts) : file_(file), parts_(parts) {
    pugi::xml_document document;
    std::map<std::string, std::string> targets;
    std::string styles_part;
    for (const pugi::xml_node link : load("xl/_rels/workbook.xml.rels", document)) {
      const std::string target = link.attribute("Target").value();
      const std::string part = starts_with(target, "/") ? target.substr(1) : "xl/" + target;
      const std::string_view type = link.attribute("Type").value();
      if (ends_with(type, "/worksheet")) targets[link.attribute("Id").value()] = part;
      if (ends_with(type, "/sharedStrings")) strings_part_ = part;
      if (ends_with(type, "/styles")) styles_part = part;
    }
    const pugi::xml_node workbook = load(kWorkbookPart, document);
    const bool counts_from_1904 = child_of(workbook, "workbookPr").attribute("date1904").as_bool();
    for (const pugi::xml_node sheet : child_of(workbook, "sheets")) {
      const auto is_id = [](pugi::xml_attribute given) { return tag_of(given) == "id"; };
      const auto target = targets.find(sheet.find_attribute(is_id).value());
      if (target == targets.end()) continue;
      names_.emplace_back(sheet.attribute("name").value());
      sheet_parts_.push_back(target->second);
      targets.erase(target);
    }
    if (!styles_part.empty()) formats_ = {load(styles_part, document), counts_from_1904};
    if (strings_part_.empty()) return;
    for (const pugi::xml_node item : load(strings_part_, document)) {
      if (tag_of(item) == "si") strings_.push_back(rich_text(item));
    }
  }

  Text read() const {
    const std::string& wanted = file_.options.sheet;
    if (!wanted.empty()) {
      const auto is_wanted = [&](auto& name) { return lower_case(name) == lower_case(wanted); };
      size_t sheet = std::find_if(names_.begin(), names_.end(), is_wanted) - names_.begin();
      if (sheet == names_.size())
        sheet = static_cast<size_t>(parse_integer(wanted).value_or(0)) - 1;
      if (sheet < names_.size()) return sheet_text(sheet);
      fail(0, fmt::format("no sheet is called {}, only {}", shown(wanted), shown_list(names_)));
    }
    // A sheet with one column is probably a page of notes, so wider sheets are tried first, unless
    // a node list is being read.
    std::optional<Text> only;
    for (const bool needs_columns : {!starts_with(file_.role, "nodes"), false}) {
      for (size_t sheet = 0; sheet < names_.size(); ++sheet) {
        Text text = sheet_text(sheet);
        if (text.content.empty() || (needs_columns && text.content.find('\t') == std::string::npos))
          continue;
        if (only) {
          fail(0, fmt::format("the workbook has the sheets {}: choose one with {}",
                              shown_list(names_), file_.advice("sheet", "NAME")));
        }
        only = std::move(text);
      }
      if (only) return std::move(*only);
    }
    fail(0, "the workbook has no sheet with cells");
  }

 private:
  pugi::xml_node load(const std::string& part, pugi::xml_document& document) const {
    std::optional<std::string> bytes = parts_(part);
    if (!bytes) fail(0, "the workbook lacks its part " + shown(part));
    const Text xml = decode_text(input_name(file_.path) + ": " + shown(part), std::move(*bytes));
    return parse_xml(xml, document, pugi::parse_default | pugi::parse_ws_pcdata_single);
  }

  /// Returns the plain text of an Excel string, which may be stored as several differently
  /// formatted pieces. Pronunciation hints for East Asian text are left out.
  static std::string rich_text(pugi::xml_node item) {
    std::string text;
    for (const pugi::xml_node part : item) {
      if (tag_of(part) == "t") text += text_of(part);
      if (tag_of(part) == "r") text += text_of(child_of(part, "t"));
    }
    return without_cell_escapes(text);
  }

  std::string cell_text(pugi::xml_node cell, size_t row) const {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return rich_text(child_of(cell, "is"));
    std::string value = text_of(child_of(cell, "v"));
    if (value.empty() && type != "str" && !child_of(cell, "f").empty()) {
      fail(row, "a formula has no value: open the workbook in a spreadsheet program, and save it");
    }
    if (type.empty() || type == "n")
      return formats_.shown_number(value, cell.attribute("s").as_uint());
    if (value.empty() || type != "s") return without_cell_escapes(value);
    const auto index = static_cast<size_t>(parse_integer(value).value_or(-1));
    if (index >= strings_.size()) fail(row, "a cell's text is missing from the workbook");
    return strings_[index];
  }

  /// Returns the cell's column from 0, such as 27 for AB12. A cell without a reference follows the
  /// previous one.
  size_t column_of(pugi::xml_node cell, size_t next, size_t row) const {
    size_t number = 0;
    for (const char* c = cell.attribute("r").value(); *c >= 'A' && *c <= 'Z'; ++c) {
      number = std::min(26 * number + (*c - 'A' + 1), kMostSheetColumns + 1);
    }
    const size_t column = number == 0 ? next : number - 1;
    if (column < next || column >= kMostSheetColumns)
      fail(row, "the sheet is damaged, with a cell out of order: save it again");
    return column;
  }

  Text sheet_text(size_t sheet) const {
    pugi::xml_document document;
    std::vector<std::tuple<size_t, size_t, std::string>> cells;
    std::vector<bool> is_used(kMostSheetColumns);
    size_t bytes = 0;
    std::int64_t line = 0;
    for (const pugi::xml_node row : child_of(load(sheet_parts_[sheet], document), "sheetData")) {
      if (tag_of(row) != "row") continue;
      const std::int64_t number = parse_integer(row.attribute("r").value()).value_or(line + 1);
      if (number <= line || number > kMostSheetRows)
        fail(line, "the sheet is damaged, with a row out of order: save it again");
      line = number;
      size_t next = 0;
      for (const pugi::xml_node cell : row) {
        if (tag_of(cell) != "c") continue;
        next = column_of(cell, next, line) + 1;
        std::string value = cell_text(cell, line);
        if (value.empty()) continue;
        // The total size is checked because many cells can refer to one long shared string.
        require_unpacked_size(file_.path, bytes += value.size());
        is_used[next - 1] = true;
        cells.emplace_back(line, next - 1, std::move(value));
      }
    }
    Text text{file_.path, {}, {"sheet " + shown(names_[sheet])}, true};
    const std::vector<size_t> places = places_of_columns(is_used);
    std::pair<size_t, size_t> at{1, 0};
    for (const auto& [row, stored_column, value] : cells) {
      const size_t column = places[stored_column];
      text.content.append(row - at.first, '\n');
      text.content.append(column - (row > at.first ? 0 : at.second), '\t');
      append_cell(value, text.content);
      require_unpacked_size(file_.path, text.content.size());
      at = {row, column};
    }
    return text;
  }

  static void append_cell(const std::string& value, std::string& line) {
    // An error value such as #N/A is quoted, so that it is not read as a comment.
    const bool is_error = starts_with(value, "#") &&
                          (value == "#N/A" || ends_with(value, "!") || ends_with(value, "?"));
    if (value.find_first_of("\t\n") == std::string::npos && !starts_with(trimmed(value), "\"") &&
        !is_error) {
      line += value;
      return;
    }
    line += '"';
    for (const char c : value) line.append(c == '"' ? 2 : 1, c);
    line += '"';
  }

  [[noreturn]] void fail(size_t row, std::string_view cause) const {
    fail_at(file_.path, row, cause);
  }

  const TableFile& file_;
  const WorkbookParts& parts_;
  std::vector<std::string> names_;
  std::vector<std::string> sheet_parts_;
  std::string strings_part_;
  std::vector<std::string> strings_;
  CellFormats formats_;
};

}  // namespace

bool is_workbook(const std::string& path, std::string_view bytes) {
  return is_zip(bytes) && find_part(ZipArchive(path, bytes), kWorkbookPart);
}

Text read_sheet(const TableFile& file, const WorkbookParts& parts) {
  return Workbook(file, parts).read();
}

Text decode_table(const TableFile& file, std::string bytes) {
  if (!is_workbook(file.path, bytes)) {
    return decode_text(file.path, std::move(bytes), file.options.encoding);
  }
  const ZipArchive archive(file.path, bytes);
  return read_sheet(file, [&](const std::string& part) -> std::optional<std::string> {
    const std::optional<size_t> member = find_part(archive, part);
    if (!member) return std::nullopt;
    return archive.unpack(*member, input_name(file.path) + ": " + shown(part));
  });
}

}  // namespace fastalign
