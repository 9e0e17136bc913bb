// The feature model of a part, after Lee and Kim. It is the truth, and the B-rep only its result.
#pragma once

#include "modeler/assembly/bom.hpp"
#include "modeler/design/sketch/sketch.hpp"
#include "modeler/kernel/named_solid.hpp"

namespace maquette::feature {

/// Of a feature within its part, from 1. It is never given out twice.
using Number = std::uint32_t;

/// A face's name is the number of the feature that made it, a point, and its role there: `3.L2`.
using kernel::Names;

Number maker_of(std::string_view face_name);

/// Another part of the product, as it was last seen. See neighbours.hpp.
struct Neighbour {
  std::string path;
  std::string own_path;  ///< The use of the feature's part that it stands beside.
  ModelId model{};
  Pose part_from_other = {};
  std::optional<Vec3> picked = {};  ///< In the neighbour's frame.

  bool operator==(const Neighbour&) const = default;
};

/// What a feature is built on. See naming.hpp for how faces and edges are found again.
struct Reference {
  enum class Kind : std::uint8_t {
    base,     ///< A plane or an axis of the part's frame, by `word`.
    feature,  ///< By `number`.
    face,     ///< By `faces[0]`.
    edge,     ///< Between `faces`, the first on its left.
    pick,     ///< Whatever is nearest to `point`. Regeneration makes it one of the two above.
    fixed,    ///< The plane through `point`, square to `way`, with the axis `word` up.
    point,    ///< Just `point`.
    neighbour,
  };

  Kind kind = Kind::base;
  std::string word = {};
  Number number = 0;
  std::array<Names, 2> faces = {};
  Vec3 point = Vec3::Zero();

  /// These tell an edge from others between the same faces: the faces at its start and its end, and
  /// the way to it from its twin. For a face, `way` is the x axis of the sketch on it.
  std::array<Names, 2> ends = {};
  Vec3 way = Vec3::Zero();
  bool has_twin = false;  ///< Another, on another curve.
  bool is_piece = false;  ///< Of several on one curve.

  std::optional<Neighbour> neighbour = {};

  bool operator==(const Reference&) const = default;
};

struct Value {
  std::string expression;
  double value = 0;

  bool operator==(const Value&) const = default;
};

/// Where a value is drawn as a dimension, in the part's frame.
struct Gauge {
  Vec3 from;
  Vec3 to;
  bool is_centred = false;  ///< Both ends move when it grows.

  bool operator==(const Gauge&) const = default;
};

/// The part family that a feature is one size of. See member.hpp.
struct Source;

struct SharedSource : std::shared_ptr<const Source> {
  bool operator==(const SharedSource& other) const;
};

enum class State : std::uint8_t {
  ok,
  useless,  ///< It changes nothing.
  suppressed,
  rolled_back,
  lost,  ///< A reference is lost or ambiguous.
  failed,
  blocked,  ///< One before it is lost or has failed.
};

inline constexpr std::array<std::string_view, 7> state_names{
    "ok", "useless", "suppressed", "rolled-back", "lost", "failed", "blocked"};

struct Feature {
  Number number = 0;
  std::string name;
  std::string kind;  ///< See kinds.hpp, which lists the keys of the next three.
  std::map<std::string, Value, std::less<>> values;
  std::map<std::string, std::string, std::less<>> choices;
  std::map<std::string, std::vector<Reference>, std::less<>> references;
  std::optional<sketch::Sketch> sketch;
  std::map<sketch::Id, Reference> projections;  ///< Entities that follow a face or an edge.
  bool is_suppressed = false;
  SharedSource family = {};

  // What the last regeneration found.
  State state = State::blocked;
  std::string reason;
  std::string lost_key;  ///< Of the reference that is to be picked again.
  Pose frame;            ///< Of a datum. An axis is its Z.
  std::map<std::string, Gauge, std::less<>> gauges;
  std::set<Number> meets;  ///< The earlier features that its volume overlaps or touches.
  std::string plan;        ///< Of its sketch. A cache, and not in the text form.

  bool is_built() const { return state <= State::useless; }
  bool is_at_fault() const { return state == State::lost || state == State::failed; }

  /// As it is set, or else the kind's default.
  double value(std::string_view key) const;
  std::string choice(std::string_view key) const;
  std::span<const Reference> references_for(std::string_view key) const;

  /// Its parent-child arcs: the features that it refers to.
  std::set<Number> parents() const;

  bool operator==(const Feature&) const = default;
};

inline constexpr std::size_t most_features = 1000;

struct History {
  std::vector<Feature> features;
  Number last_number = 0;
  std::optional<std::size_t> built = {};  ///< How many, if it is rolled back.
  std::uint32_t seam = 0;                 ///< The choice of seams with which it was last built.

  // Of the shape that the part has, which may be out of date.
  std::uint64_t shape = 0;                ///< A hash.
  std::vector<std::vector<Names>> faces;  ///< By body, and then in the kernel's order.

  /// These throw an `Error` if there is none.
  Feature& operator[](Number number);
  const Feature& operator[](Number number) const;
  Feature& named(std::string_view name);

  const Feature* find(Number number) const;
  const Feature* find(std::string_view name) const;
  std::size_t place_of(Number number) const { return &(*this)[number] - features.data(); }

  /// Children, their children and so on.
  std::set<Number> descendants_of(Number number) const;

  /// The first that is lost or has failed, or null.
  const Feature* fault() const;

  /// A face's name as people read and write it: `block.end`.
  std::string shown(const std::string& face_name) const;
  std::string shown(const Reference& reference) const;

  bool operator==(const History&) const = default;
};

/// Empty for a part that has no features. Throws an `Error` if it is damaged.
History history_of(const assembly::Part& part);

/// Leaves the part's model and its `problem` as they are.
void store(assembly::Part& part, const History& history);

}  // namespace maquette::feature
