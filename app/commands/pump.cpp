#include "app/commands/pump.hpp"

#include "app/commands/pump_parts.hpp"
#include "modeler/base/bytes.hpp"

namespace maquette::commands {
namespace {

using namespace pump;

constexpr double washer_thickness = 2;

class PumpBuilder {
 public:
  explicit PumpBuilder(const Context& context) {
    const std::span<const PumpPart> parts = pump_parts();
    std::vector<kernel::MeshedShape> shapes(parts.size());
    context.progress.begin("Building the pump", parts.size());
    kernel::side_by_side(parts.size(), [&](std::size_t index) {
      shapes[index] = from_bytes<kernel::MeshedShape>(context.workers.run(
          pump_part_job, to_bytes(index), kernel::time_limit_for(0), context.progress));
      context.progress.advance();
    });

    for (std::size_t index = 0; index < parts.size(); ++index) {
      const PumpPart& part = parts[index];
      ids_[part.name] = draft_.bom.add({.name = std::string(part.name),
                                        .number = std::string(part.number),
                                        .material = std::string(part.material),
                                        .model = draft_.add_model({shapes[index]})});
    }
  }

  // Starts an assembly; the parts that are put next go into it.
  void begin(std::string_view name, std::string_view number) {
    current_ = ids_[name] =
        draft_.bom.add({.name = std::string(name), .number = std::string(number)});
  }

  void put(std::string_view name, const Pose& pose = {}) {
    draft_.bom.relate(current_, ids_.at(name), pose);
  }

  assembly::Draft finish() {
    draft_.bom.relate(std::nullopt, current_);
    draft_.bom.number_siblings();
    return std::move(draft_);
  }

 private:
  assembly::Draft draft_;
  std::map<std::string_view, PartId> ids_;
  PartId current_{};
};

Pose on_foot(const Vec2& hole) {
  return translation({hole.x(), hole.y(), base_top + foot_thickness});
}

void add_standard_units(PumpBuilder& builder) {
  builder.begin("anchor bolt", "A-M10");
  builder.put("bolt M10x50", translation({0, 0, washer_thickness}));
  builder.put("washer 10");
  builder.put("nut M10", translation({0, 0, -foot_thickness - base_thickness}));

  constexpr int balls = 9;
  builder.begin("bearing 6205", "6205");
  builder.put("inner ring");
  builder.put("outer ring");
  for (int ball = 0; ball < balls; ++ball) {
    builder.put("ball", on_circle(ball, balls, 19.25, 0));
  }
}

void add_pump_units(PumpBuilder& builder) {
  builder.begin("wet end", "A-200");
  builder.put("casing");
  builder.put("wear ring");
  builder.put("cover");
  for (int screw = 0; screw < cover_screws; ++screw) {
    builder.put("screw M8x22", on_circle(screw, cover_screws, cover_screw_circle, cover_back));
  }

  builder.begin("rotor", "A-300");
  for (const char* part : {"shaft", "impeller", "impeller nut", "shaft sleeve"}) {
    builder.put(part);
  }

  builder.begin("bearing unit", "A-400");
  builder.put("bearing housing");
  builder.put("bearing 6205", translation({116.5, 0, 0}));
  builder.put("bearing 6205", translation({193.5, 0, 0}));
  builder.put("bearing cap");
  for (int screw = 0; screw < cap_screws; ++screw) {
    builder.put("screw M6x16", on_circle(screw, cap_screws, cap_screw_circle, cap_back));
  }
}

void add_drive_units(PumpBuilder& builder) {
  builder.begin("coupling", "A-500");
  builder.put("coupling hub", translation({228, 0, 0}));
  builder.put("coupling insert");
  builder.put("coupling hub", translation({304, 0, 0}) * rotation(Vec3::UnitZ(), 180));

  builder.begin("drive", "A-700");
  builder.put("motor");
  for (const Vec2& hole : motor_feet()) {
    builder.put("anchor bolt", on_foot(hole));
  }
  builder.put("washer 10", on_foot(motor_feet()[2]));  // The anchor bolt has one already.
}

}  // namespace

assembly::Draft build_pump(const Context& context) {
  PumpBuilder builder(context);
  add_standard_units(builder);
  add_pump_units(builder);
  add_drive_units(builder);

  builder.begin("pump", "A-000");
  for (const char* unit :
       {"base plate", "wet end", "rotor", "bearing unit", "coupling", "drive", "guard"}) {
    builder.put(unit);
  }
  for (const Vec2& hole : pump_feet()) {
    builder.put("anchor bolt", on_foot(hole));
  }
  for (const Vec2& hole : guard_feet()) {
    builder.put("screw M6x16", translation({hole.x(), hole.y(), base_top + guard_thickness}));
  }
  return builder.finish();
}

}  // namespace maquette::commands
