// Text that Excel opens rightly: UTF-8 with a byte-order mark, and no text that reads as a formula.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace maquette::report {

class CsvWriter {
 public:
  /// A number with all its digits. Others are rounded for people.
  struct Exact {
    double value;
  };

  using Cell = std::variant<std::string, std::optional<double>, Exact>;

  /// `semicolons` brings decimal commas too, as Excel expects where people write those.
  CsvWriter(std::vector<std::string> columns, bool semicolons);

  /// Adds a row of cells by the names of their columns. The other columns stay empty.
  void add(const std::map<std::string, Cell>& row);

  std::string take() { return std::move(text_); }

 private:
  void write(const std::string& value);
  void write(const std::optional<double>& number);
  void write(Exact number);
  void write_digits(std::string digits);

  std::vector<std::string> columns_;
  bool semicolons_;
  std::string text_ = "\xEF\xBB\xBF";
};

}  // namespace maquette::report
