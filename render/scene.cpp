#include "render/scene.hpp"

namespace maquette::render {

void Styles::paint(Instance first, Instance count, const Style& style) {
  const Style after = at(first + count);
  runs_.erase(runs_.lower_bound(first), runs_.upper_bound(first + count));
  runs_[first] = style;
  runs_[first + count] = after;
}

const Style& Styles::at(Instance instance) const {
  return std::prev(runs_.upper_bound(instance))->second;
}

}  // namespace maquette::render
