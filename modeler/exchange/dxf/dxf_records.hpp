// A DXF file as records of groups, with the lines that they stand in.
#pragma once

#include "modeler/base/error.hpp"
#include "modeler/exchange/dxf/drawing.hpp"

namespace maquette::exchange {

struct DxfGroup {
  int code;
  std::string value;  ///< UTF-8.
  std::size_t line;
};

/// From one group 0, or one variable of the header, to the next.
struct DxfRecord {
  std::string type;
  std::size_t line = 0;
  std::vector<DxfGroup> groups = {};

  /// These read the first group with a code. Errors begin with the line.
  std::string_view text(int code) const;
  double number(int code, double otherwise = 0) const;
  Vec2 point(int code) const { return {number(code), number(code + 10)}; }
  int whole(int code, int otherwise = 0) const;
  bool has_flag(int code, int bit) const { return (whole(code) & bit) != 0; }
  std::size_t count(int code) const;

  /// The numbers in all groups with a code.
  std::vector<double> numbers(int code) const;

  /// Each group with this code begins a piece, which runs up to the next.
  std::vector<DxfRecord> pieces(int code) const;

  /// Throws unless each group that is to hold a number does.
  void check_numbers() const;

  Error error(std::string_view what) const;
};

double number_in(const DxfGroup& group);

struct DxfFile {
  std::vector<DxfRecord> header;
  std::vector<DxfRecord> tables;
  std::vector<DxfRecord> blocks;
  std::vector<DxfRecord> entities;

  /// A variable of the header, or an empty record if the header lacks it.
  DxfRecord variable(std::string_view name) const;
};

/// Errors and notices do not name the file.
DxfFile parse_dxf(std::string bytes, const std::string& encoding, const Notice& notice,
                  const Progress& progress);

/// What a TEXT, or an MTEXT or a dimension, shows: without its formatting codes.
std::string plain_text(std::string_view coded, bool is_mtext);

}  // namespace maquette::exchange
