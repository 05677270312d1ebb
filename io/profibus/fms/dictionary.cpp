#include "io/profibus/fms/dictionary.hpp"

#include <algorithm>
#include <utility>

#include "text/spelling.hpp"

namespace takt::io::profibus::fms {
namespace {

constexpr std::size_t most_lists_each = 16;
constexpr std::size_t most_members = 90;

std::uint16_t rights_of(const Object& object) {
  using namespace rights;
  const unsigned restricted_read =
      (object.password != 0 ? read_password : 0U) | (object.groups != 0 ? read_groups : 0U);
  const unsigned write = restricted_read != 0 ? restricted_read >> 1U : write_all;
  return static_cast<std::uint16_t>((object.is_secret ? restricted_read : read_all) | (object.writable ? write : 0U));
}

bool permits(const Object& object, bool writes, const Initiate& client) {
  using namespace rights;
  const unsigned held = read_all | (client.password == object.password ? read_password : 0U) |
                        ((client.groups & object.groups) != 0 ? read_groups : 0U);
  return (rights_of(object) & (writes ? held >> 1U : held)) != 0;
}

}  // namespace

Dictionary::Dictionary(const Configuration& configuration) {
  descriptions_[0] = {0, ObjectCode::dictionary};
  for (std::uint16_t index = 1; index < first_object_index; ++index) {
    const std::string name = to_string(Simple{static_cast<DataType>(index)});
    descriptions_[index] = {index, ObjectCode::type, name.substr(0, name.find('['))};
  }
  for (const Object& object : configuration.objects) {
    add(object);
  }
  for (const ConnectionConfiguration& connection : configuration.connections) {
    for (const Event& event : connection.events) {
      descriptions_[event.index] = {.index = event.index,
                                    .code = ObjectCode::event,
                                    .name = event.name,
                                    .rights = rights::write_all,
                                    .elements = shape_of(event.elements)};
    }
  }
  if (configuration.program_control) {
    const std::uint16_t rights = configuration.program_password != 0 ? rights::write_password : rights::write_all;
    descriptions_[program_index] = {
        .index = program_index, .code = ObjectCode::program, .name = std::string(program_name), .rights = rights};
  }
  // Structure types take the indices that the objects have left free.
  for (auto& [index, description] : descriptions_) {
    if (description.code != ObjectCode::structure_type && !description.elements.empty()) {
      description.type_index = structure_type(std::exchange(description.elements, {}));
    }
  }
}

void Dictionary::add(const Object& object) {
  Description& description = descriptions_[object.index] = {.index = object.index,
                                                            .code = object.code,
                                                            .name = object.name,
                                                            .groups = object.groups,
                                                            .rights = rights_of(object),
                                                            .members = object.members};
  if (object.code == ObjectCode::list) {
    return;
  }
  variables_[object.index] = {&object, static_cast<std::uint32_t>(copy_size_)};
  copy_size_ += object.size;
  if (object.code == ObjectCode::record) {
    description.elements = shape_of(object.elements);
  } else {
    description.type_index = static_cast<std::uint16_t>(object.elements.front().simple.type);
    description.length = object.elements.front().simple.length;
    description.count = static_cast<std::uint8_t>(object.code == ObjectCode::array ? object.elements.size() : 0);
  }
}

std::uint16_t Dictionary::structure_type(const std::vector<Simple>& shape) {
  std::uint16_t index = first_object_index;
  for (auto found = descriptions_.find(index); found != descriptions_.end() && found->first == index;
       ++found, ++index) {
    if (found->second.code == ObjectCode::structure_type && found->second.elements == shape) {
      return index;
    }
  }
  descriptions_[index] = {.index = index, .code = ObjectCode::structure_type, .elements = shape};
  return index;
}

const Description* Dictionary::find(const Target& target) const {
  const auto found =
      target.index ? descriptions_.find(*target.index) : std::ranges::find_if(descriptions_, [&](const auto& entry) {
        return entry.second.code != ObjectCode::type && text::same_name(entry.second.name, target.name);
      });
  return found == descriptions_.end() ? nullptr : &found->second;
}

std::optional<Error> Dictionary::add_values(std::uint16_t index, bool writes, const Initiate& client,
                                            Access& access) const {
  const auto found = variables_.find(index);
  if (found == variables_.end()) {
    return descriptions_.contains(index) ? Error::access_unsupported : Error::no_such_object;
  }
  const auto [object, offset] = found->second;
  if (!permits(*object, writes, client)) {
    return Error::access_denied;
  }
  access.objects.push_back(object);
  for (const Element& element : object->elements) {
    access.elements.push_back({element.simple, offset + element.byte, element.bit});
  }
  return std::nullopt;
}

std::variant<Dictionary::Access, Error> Dictionary::access(const Target& target, bool writes,
                                                           const Initiate& client) const {
  const Description* const description = find(target);
  if (description == nullptr) {
    return Error::no_such_object;
  }
  Access access;
  for (const std::uint16_t index :
       description->code == ObjectCode::list ? description->members : std::vector{description->index}) {
    if (const std::optional<Error> error = add_values(index, writes, client, access)) {
      return *error;
    }
  }
  if (target.subindex == 0) {
    return access;
  }
  if ((description->code != ObjectCode::array && description->code != ObjectCode::record) ||
      target.subindex > access.elements.size()) {
    return Error::bad_address;
  }
  return Access{{access.elements[target.subindex - 1]}, access.objects};
}

std::variant<std::uint16_t, Error> Dictionary::define_list(const std::vector<std::uint16_t>& members,
                                                           std::size_t connection, const Initiate& client) {
  if (members.empty() || members.size() > most_members) {
    return Error::illegal_parameter;
  }
  Access all;
  for (const std::uint16_t index : members) {
    if (const std::optional<Error> error = add_values(index, false, client, all)) {
      return *error;
    }
  }
  std::size_t owned = 0;
  std::uint16_t free = first_list_index;
  for (const auto& [index, owner] : list_owners_) {
    if (owner == connection && descriptions_.at(index).members == members) {
      return index;
    }
    owned += owner == connection ? 1 : 0;
    free += index == free ? 1 : 0;
  }
  if (owned == most_lists_each || free == program_index) {
    return Error::no_memory;
  }
  list_owners_[free] = connection;
  descriptions_[free] = {
      .index = free, .code = ObjectCode::list, .rights = rights::read_all | rights::write_all, .members = members};
  return free;
}

std::optional<Error> Dictionary::delete_list(const Target& target, std::size_t connection) {
  const Description* const description = find(target);
  if (description == nullptr || description->code != ObjectCode::list) {
    return Error::no_such_object;
  }
  const auto owner = list_owners_.find(description->index);
  if (owner == list_owners_.end() || owner->second != connection) {
    return Error::access_denied;
  }
  descriptions_.erase(owner->first);
  list_owners_.erase(owner);
  return std::nullopt;
}

}  // namespace takt::io::profibus::fms
