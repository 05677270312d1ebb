#include "runtime/tasks/state_block.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <system_error>

namespace takt::runtime {
namespace {

[[noreturn]] void fail() { throw std::system_error(errno, std::generic_category(), "no memory for the variables"); }

}  // namespace

StateBlock::StateBlock(const iec_lib::ProgramDescription& description)
    : memory_(memfd_create("takt-state", MFD_CLOEXEC)) {
  // No page is larger than an area, so %Q ends with one.
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t inputs = description.areas[static_cast<std::size_t>(iec_lib::Area::input)].offset;
  lead_ = (page - inputs % page) % page;
  size_ = lead_ + description.state_size;
  image_offset_ = lead_ + inputs;
  if (!memory_.is_open() || ftruncate(memory_.number(), static_cast<off_t>(size_)) != 0) {
    fail();
  }
}

StateBlock::View StateBlock::map() const {
  // Populated, so that no scan waits for a page.
  constexpr int access = PROT_READ | PROT_WRITE;
  void* const mapped = mmap(nullptr, size_, access, MAP_SHARED | MAP_POPULATE, memory_.number(), 0);
  if (mapped == MAP_FAILED) {
    fail();
  }
  auto* const start = static_cast<std::byte*>(mapped);
  View view(start + lead_, {lead_, size_});
  if (mmap(start + image_offset_, std::size_t{2} * iec_lib::area_size, access,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_POPULATE, -1, 0) == MAP_FAILED) {
    fail();
  }
  return view;
}

void StateBlock::Unmap::operator()(std::byte* state) const { munmap(state - lead, size); }

}  // namespace takt::runtime
