#pragma once

#include "io/files.hpp"
#include "support/text/text.hpp"

#include <functional>

namespace fastalign {

/// The content of a part of a workbook, by its path in the archive, if there is one.
using WorkbookParts = std::function<std::optional<std::string>(const std::string&)>;

bool is_workbook(const std::string& path, std::string_view bytes);

/// The sheet that the options name, else the only one that holds a table, with a line for each row.
Text read_sheet(const TableFile& file, const WorkbookParts& parts);

/// As decode_text(), but a .xlsx workbook gives its sheet.
Text decode_table(const TableFile& file, std::string bytes);

}  // namespace fastalign
