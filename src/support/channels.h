// The named values of one replicate-year. Whatever writes a value registers it here once, and keeps
// its position; whatever reads it looks it up by name.
#ifndef HALIBUT_SUPPORT_CHANNELS_H
#define HALIBUT_SUPPORT_CHANNELS_H

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace halibut {

// kAll stands for all areas or all fleets.
struct Label {
  static constexpr std::size_t kAll = static_cast<std::size_t>(-1);

  // The stock's own values; a policy's; and those of a policy whose means the summaries keep.
  enum class Role { kStock, kManagement, kMeasure };

  std::string name;
  std::size_t area = kAll;
  std::size_t fleet = kAll;
  Role role = Role::kStock;
};

class Channels {
 public:
  Channels(std::size_t areas, std::size_t fleets) : areas_(areas), fleets_(fleets) {}

  std::size_t add(Label label) {
    labels_.push_back(std::move(label));
    return labels_.size() - 1;
  }
  std::size_t add(const char* name, Label::Role role) {
    return add({name, Label::kAll, Label::kAll, role});
  }

  // These give the position of the first of consecutive channels.
  std::size_t add_by_area(const char* name, Label::Role role) {
    for (std::size_t area = 0; area < areas_; ++area) add({name, area, Label::kAll, role});
    return size() - areas_;
  }
  std::size_t add_by_slot(const char* name, Label::Role role) {
    for (std::size_t slot = 0; slot < areas_ * fleets_; ++slot) {
      add({name, slot / fleets_, slot % fleets_, role});
    }
    return size() - areas_ * fleets_;
  }

  std::optional<std::size_t> find(const std::string& name, std::size_t area = Label::kAll,
                                  std::size_t fleet = Label::kAll) const {
    for (std::size_t position = 0; position < size(); ++position) {
      const Label& label = labels_[position];
      if (label.area == area && label.fleet == fleet && label.name == name) return position;
    }
    return std::nullopt;
  }
  std::size_t at(const std::string& name, std::size_t area = Label::kAll,
                 std::size_t fleet = Label::kAll) const {
    if (const auto position = find(name, area, fleet)) return *position;
    throw std::invalid_argument("This run is damaged: it has no record of " + name + ".");
  }

  std::size_t areas() const { return areas_; }
  std::size_t fleets() const { return fleets_; }
  std::size_t size() const { return labels_.size(); }
  const std::vector<Label>& labels() const { return labels_; }

 private:
  std::size_t areas_;
  std::size_t fleets_;
  std::vector<Label> labels_;
};

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_CHANNELS_H
