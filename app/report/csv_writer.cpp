#include "app/report/csv_writer.hpp"

#include "modeler/base/units.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace maquette::report {

CsvWriter::CsvWriter(std::vector<std::string> columns, bool semicolons)
    : columns_(std::move(columns)), semicolons_(semicolons) {
  std::map<std::string, Cell> header;
  for (const std::string& column : columns_) {
    header[column] = column;
  }
  add(header);
}

void CsvWriter::add(const std::map<std::string, Cell>& row) {
  for (const std::string& column : columns_) {
    if (const auto cell = row.find(column); cell != row.end()) {
      std::visit([&](const auto& value) { write(value); }, cell->second);
    }
    text_ += &column == &columns_.back() ? "\r\n" : semicolons_ ? ";" : ",";
  }
}

void CsvWriter::write_digits(std::string digits) {
  std::ranges::replace(digits, '.', semicolons_ ? ',' : '.');
  text_ += digits;
}

void CsvWriter::write(const std::optional<double>& number) {
  write_digits(number ? format_number(*number, std::abs(*number) < 1e-3 ? 9 : 6) : "");
}

void CsvWriter::write(Exact number) {
  write_digits(fmt::format("{:.15g}", number.value + 0.0));
}

void CsvWriter::write(const std::string& value) {
  const bool is_formula =
      !value.empty() && std::string_view("=+-@\t\r").find(value[0]) != std::string_view::npos;
  const char* quote = value.find_first_of("\",;\r\n") != std::string::npos ? "\"" : "";
  text_ += quote;
  text_ += is_formula ? "'" : "";
  for (const char letter : value) {
    text_.append(letter == '"' ? 2 : 1, letter);
  }
  text_ += quote;
}

}  // namespace maquette::report
