#pragma once

#include "io/files.hpp"
#include "support/text/text.hpp"

#include <functional>

namespace fastalign {

/// Returns the content of a file inside a .xlsx zip archive, given its path there, or nothing if it
/// is absent.
using WorkbookParts = std::function<std::optional<std::string>(const std::string&)>;

bool is_workbook(const std::string& path, std::string_view bytes);

/// Returns a sheet as text, with a line for each row. It reads the sheet that the options name, or
/// else the only one that holds a table.
Text read_sheet(const TableFile& file, const WorkbookParts& parts);

/// Decodes the bytes as decode_text() does, or returns a sheet if they are a .xlsx workbook.
Text decode_table(const TableFile& file, std::string bytes);

}  // namespace fastalign
