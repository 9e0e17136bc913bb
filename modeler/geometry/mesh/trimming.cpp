#include "modeler/geometry/mesh/trimming.hpp"

namespace maquette::mesh {
namespace {

constexpr int halvings_of_a_side = 7;

class Trimmer {
 public:
  Trimmer(const Body& body, const Trimming& trimming, Facets& out)
      : body_(body), trimming_(trimming), out_(out) {}

  void trim(const Triangle& triangle) {
    triangle_ = &triangle;
    whole_ = body_.corners(triangle);
    if (is_near(whole_)) {
      divide({sample(Vec3::UnitX()), sample(Vec3::UnitY()), sample(Vec3::UnitZ())});
    }
  }

 private:
  bool is_near(const Corners& corners) const {
    return Box(corners[0])
               .extend(corners[1])
               .extend(corners[2])
               .exteriorDistance(trimming_.region) <= triangle_->sag;
  }

  struct Sample {
    Vec3 weights;
    Vec3 point;
    double depth;
  };

  Sample sample(const Vec3& weights) const {
    const Foot foot = project(body_, *triangle_, weights, blend(whole_, weights));
    return {weights, foot.point, trimming_.depth(foot)};
  }

  Vec3 border(Sample inside, Sample outside) const {
    for (int count = 0; count < halvings_of_a_side; ++count) {
      const Sample middle = sample((inside.weights + outside.weights) / 2);
      (middle.depth > 0 ? inside : outside) = middle;
    }
    return inside.point;
  }

  void divide(std::array<Sample, 3> corners) {
    const auto side = [&](int from) {
      return blend(whole_, corners[from].weights - corners[(from + 1) % 3].weights).norm();
    };
    while (side(0) < std::max(side(1), side(2))) {
      std::ranges::rotate(corners, corners.begin() + 1);
    }

    const auto [lowest, highest] =
        std::minmax({corners[0].depth, corners[1].depth, corners[2].depth});
    if (lowest < -side(0) || !is_near({corners[0].point, corners[1].point, corners[2].point})) {
      return;
    }
    if (highest < side(0) && side(0) > trimming_.cell) {
      const Sample middle = sample((corners[0].weights + corners[1].weights) / 2);
      divide({corners[0], middle, corners[2]});
      divide({middle, corners[1], corners[2]});
      return;
    }

    const auto first = static_cast<std::uint32_t>(out_.points.size());
    for (int at = 0; at < 3; ++at) {
      const Sample& here = corners[at];
      const Sample& next = corners[(at + 1) % 3];
      if (here.depth > 0) {
        out_.points.push_back(trimming_.out_from_body * here.point);
      }
      if ((here.depth > 0) != (next.depth > 0)) {
        out_.points.push_back(trimming_.out_from_body *
                              (here.depth > 0 ? border(here, next) : border(next, here)));
      }
    }
    for (std::uint32_t last = first + 2; last < out_.points.size(); ++last) {
      out_.triangles.push_back({first, last - 1, last});
    }
  }

  const Body& body_;
  const Trimming& trimming_;
  Facets& out_;
  const Triangle* triangle_ = nullptr;
  Corners whole_;
};

}  // namespace

void trim_faces(const Body& body, const Trimming& trimming, Facets& out, const Progress& progress) {
  Trimmer trimmer(body, trimming, out);
  for (std::size_t at = 0; at < body.triangles.size() && body.role != Role::construction; ++at) {
    progress.throw_if_cancelled();
    trimmer.trim(body.triangles[at]);
  }
}

}  // namespace maquette::mesh
