// Files that cannot be read, but can be named.
#include "modeler/base/error.hpp"
#include "modeler/base/text.hpp"
#include "modeler/exchange/formats.hpp"
#include "modeler/exchange/source_files.hpp"

#include <algorithm>

namespace maquette::exchange {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view export_step =
    "Export it as STEP (AP214 or AP242) from the CAD system, and open that";
constexpr std::string_view save_as_xlsx = "Save it as XLSX or CSV, and open that";

// Microsoft's container, which names its streams in UTF-16.
constexpr std::string_view compound_file = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

struct Foreign {
  std::string_view what;
  std::string_view endings;      // Parted by blanks.
  std::string_view start = {};   // A pattern for its first bytes.
  std::string_view stream = {};  // One that it has if it is a compound file.
  std::string_view advice = export_step;
};

constexpr std::array foreign_formats{
    Foreign{"a SolidWorks file", ".sldprt .sldasm .slddrw", "", "swXmlContents"},
    Foreign{"a SolidWorks file", "", "", "ISolidWorksInformation"},
    Foreign{"a CATIA file", ".catpart .catproduct .catdrawing .cgr .3dxml .model", "V5_CFV2*"},
    Foreign{"a Creo file", ".xpr .xas", "#UGC:*"},
    Foreign{"an NX file", "", "SPLMSSTR*", "UG_PART"},
    Foreign{"an Inventor file", ".ipt .iam .idw", "", "RSeStorage"},
    Foreign{"a JT file", ".jt", "Version ?.? JT*"},
    Foreign{"a JT file", "", "Version ??.? JT*"},
    Foreign{"a Parasolid file", ".x_t .x_b .xmt_txt .xmt_bin", "??ABCDEFGHIJKLMNOPQRSTUVWXYZ*"},
    Foreign{"a Creo or NX file", ".prt"},
    Foreign{"a Creo or Solid Edge file", ".asm"},
    Foreign{"a Solid Edge file", ".par .psm"},
    Foreign{"an ACIS file", ".sat .sab", "ACIS BinaryFile*"},
    Foreign{"a Rhino file", ".3dm", "3D Geometry File Format*"},
    Foreign{"a Fusion file", ".f3d .f3z"},
    Foreign{"a FreeCAD file", ".fcstd"},
    Foreign{"an AutoCAD DWG file", ".dwg", "AC10??*", "",
            "Save a drawing as DXF, for `family`, or a model as STEP"},
    Foreign{"a DXF drawing", ".dxf", "", "", "`maquette family` makes parts from one"},
    Foreign{"a 3MF file", ".3mf", "", "", "Export it as STEP or STL, and open that"},
    Foreign{"an Excel 97-2003 workbook", ".xls", "", "Workbook", save_as_xlsx},
    Foreign{"a binary Excel workbook", ".xlsb", "", "", save_as_xlsx},
    Foreign{"an OpenDocument sheet", ".ods", "PK*opendocument.spreadsheet*", "", save_as_xlsx},
    Foreign{"a workbook with a password", "", "", "EncryptedPackage", "Save it without one"},
    Foreign{"a 7-Zip or RAR archive", ".7z .rar", "", "", "Unpack it first"}};

[[noreturn]] void refuse(const std::filesystem::path& file, const Foreign& format) {
  throw Error("{}: this is {}, which cannot be read. {}.", file.string(), format.what,
              format.advice);
}

bool has_stream(std::string_view bytes, std::string_view name) {
  std::string wide;
  for (const char letter : name) {
    wide += {letter, '\0'};
  }
  return !name.empty() && bytes.starts_with(compound_file) && bytes.find(wide) != bytes.npos;
}

// Since 2015 it is a row of compressed blocks, each behind this mark.
bool is_later_solidworks(std::string_view bytes) {
  return bytes.size() > 8 && bytes.substr(4, 4) == "\0\0\0\4"sv &&
         bytes.substr(0, 4096).find("\x14\0\6\0\x08\0"sv) != bytes.npos;
}

}  // namespace

void refuse_foreign_content(const std::filesystem::path& file, std::string_view bytes) {
  if (is_later_solidworks(bytes)) {
    refuse(file, foreign_formats[0]);
  }
  for (const Foreign& format : foreign_formats) {
    if ((!format.start.empty() && matches(bytes.substr(0, 100), format.start)) ||
        has_stream(bytes, format.stream)) {
      refuse(file, format);
    }
  }
  if (bytes.starts_with(compound_file)) {
    refuse_foreign_ending(file);
    refuse(file, {"a Windows program's own file, perhaps of SolidWorks or Inventor", ""});
  }
}

bool has_foreign_ending(const std::filesystem::path& file) {
  return std::ranges::any_of(foreign_formats, [ending = ending_of(file)](const Foreign& format) {
    return is_among(format.endings, ending);
  });
}

void refuse_foreign_ending(const std::filesystem::path& file) {
  const std::string ending = ending_of(file);
  for (const Foreign& format : foreign_formats) {
    if (is_among(format.endings, ending)) {
      refuse(file, format);
    }
  }
}

}  // namespace maquette::exchange
