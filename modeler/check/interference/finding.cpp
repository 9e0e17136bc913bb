#include "modeler/check/interference/finding.hpp"

#include "modeler/base/bytes.hpp"

#include <algorithm>
#include <map>

namespace maquette::interference {
namespace {

// An id of digits alone would become a rounded number in a spreadsheet.
constexpr std::uint64_t leading_letter = 0xCULL << 60;

// Repeats of one fault agree to within rounding and the search's own precision.
bool same_figure(double low, double high) {
  return high - low <= 0.001 + 0.02 * low;
}

std::uint64_t id_of(const Finding& finding, const assembly::Tree& tree) {
  const auto [a, b] = finding.subjects();
  std::array sides{to_bytes(tree.path_of(a), finding.body_a + finding.sites[0]),
                   to_bytes(tree.path_of(b), finding.body_b + finding.sites[1])};
  std::ranges::sort(sides);
  return hash_bytes(sides[0] + sides[1], hash_bytes(name_of(finding.verdict.kind))) |
         leading_letter;
}

// The same two parts, with the same kind and cause.
std::uint64_t fault_of(const Finding& finding, const assembly::Tree& tree) {
  const auto identity = [&](assembly::Occurrence occurrence) {
    const assembly::Part& part = tree.part_at(occurrence);
    return hash_bytes(part.name, static_cast<std::uint64_t>(*part.model));
  };
  const auto [first, second] = std::minmax({identity(finding.a), identity(finding.b)});
  return hash_bytes(to_bytes(first, second, finding.verdict.kind, finding.verdict.cause));
}

}  // namespace

void Misfit::swap_sides() {
  std::ranges::reverse(on);
  std::ranges::reverse(axes);
  std::ranges::reverse(diameters);
  subject = 1 - subject;
}

Misfit transformed(const Pose& to_from_misfit, Misfit misfit) {
  for (const int side : {0, 1}) {
    misfit.on[side] = to_from_misfit * misfit.on[side];
    misfit.axes[side] = to_from_misfit.linear * misfit.axes[side];
  }
  misfit.aside = to_from_misfit.linear * misfit.aside;
  return misfit;
}

std::size_t Counts::screw_faults() const {
  std::size_t sum = 0;
  for (const auto& [kind, count] : misfits) {
    sum += is_screw_fault(kind) ? count : 0;
  }
  return sum;
}

std::size_t Counts::all_misfits() const {
  std::size_t sum = 0;
  for (const auto& [kind, count] : misfits) {
    sum += count;
  }
  return sum;
}

void Counts::add(const Verdict& verdict, std::ptrdiff_t times) {
  if (is_misfit(verdict.kind)) {
    misfits[verdict.kind] += times;
  }
  clashes += verdict.kind == Kind::clash ? times : 0;
  threads += verdict.kind == Kind::clash && verdict.cause == Cause::thread ? times : 0;
  clearances += verdict.kind == Kind::clearance ? times : 0;
  hits += verdict.kind == Kind::hit ? times : 0;
  contacts += verdict.kind == Kind::contact ? times : 0;
}

void label_and_sort(std::vector<Finding>& findings, const assembly::Tree& tree,
                    const Progress& progress) {
  std::map<std::uint64_t, std::vector<Finding*>> faults;
  for (Finding& finding : findings) {
    progress.throw_if_cancelled();
    finding.id = id_of(finding, tree);
    faults[fault_of(finding, tree)].push_back(&finding);
  }

  std::unordered_map<std::uint32_t, double> group_figures;
  for (auto& [fault, members] : faults) {
    progress.throw_if_cancelled();
    std::ranges::sort(members, {}, [](const Finding* member) { return member->verdict.figure; });
    const Finding* least = nullptr;
    for (Finding* member : members) {
      if (least == nullptr || !same_figure(least->verdict.figure, member->verdict.figure)) {
        least = member;
        const std::int64_t microns = std::llround(1000 * member->verdict.figure);
        member->group = static_cast<std::uint32_t>(hash_bytes(to_bytes(microns), fault));
      }
      member->group = least->group;
      group_figures[member->group] = least->verdict.figure;
    }
  }

  std::ranges::sort(findings, {}, [&](const Finding& finding) {
    progress.throw_if_cancelled();
    const Verdict& verdict = finding.verdict;
    const double figure = group_figures.at(finding.group);
    return std::tuple(
        verdict.kind == Kind::contact, verdict.cause == Cause::thread, verdict.kind,
        verdict.kind == Kind::clearance || verdict.kind == Kind::contact ? figure : -figure,
        finding.group, finding.a, finding.b, finding.body_a, finding.body_b, finding.sites);
  });
}

}  // namespace maquette::interference
