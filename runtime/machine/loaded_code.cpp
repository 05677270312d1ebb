#include "runtime/machine/loaded_code.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <system_error>
#include <utility>

#include "iec_lib/natives/natives.hpp"
#include "runtime/bundle/processor.hpp"
#include "text/diagnostic.hpp"

namespace takt::runtime {
namespace {

/// MFD_EXEC, which the headers of Debian 12 lack.
constexpr unsigned executable_memory_file = 0x10;

io::FileDescriptor create_memory_file() {
  // Since Linux 6.3 a memory file may be non-executable unless asked otherwise; older kernels refuse the flag.
  const int number = memfd_create("takt-program", MFD_CLOEXEC | executable_memory_file);
  return io::FileDescriptor(number < 0 && errno == EINVAL ? memfd_create("takt-program", MFD_CLOEXEC) : number);
}

}  // namespace

LoadedCode::LoadedCode(const iec_lib::CompiledProgram& program, std::string origin)
    : origin_(std::move(origin)), file_(create_memory_file()), library_(nullptr, dlclose) {
  require_architecture(program.description, origin_);
  if (!file_.is_open() ||
      !io::write_all(file_.number(), {reinterpret_cast<const char*>(program.code.data()), program.code.size()})) {
    refuse(std::generic_category().message(errno));
  }
  const std::string path = fmt::format("/proc/self/fd/{}", file_.number());
  library_.reset(dlopen(path.c_str(), RTLD_NOW | RTLD_NOLOAD));
  if (library_) {
    refuse("the code of an earlier program could not be unloaded", "restart Takt");
  }
  library_.reset(dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL));
  if (!library_) {
    refuse(dlerror());
  }

  const std::vector<std::string>& imports = program.description.imports;
  for (std::size_t index = 0; index < imports.size(); ++index) {
    void* const helper = iec_lib::find_native(imports[index]);
    if (helper == nullptr) {
      refuse(fmt::format("it needs the helper '{}', which this version of Takt lacks", imports[index]),
             "update Takt, or build the program with this version");
    }
    static_cast<void**>(find(iec_lib::imports_symbol))[index] = helper;
  }
}

iec_lib::Entry LoadedCode::entry(const std::string& symbol) const {
  return reinterpret_cast<iec_lib::Entry>(find(symbol));
}

void* LoadedCode::find(const std::string& symbol) const {
  void* const address = dlsym(library_.get(), symbol.c_str());
  if (address == nullptr) {
    refuse(fmt::format("it lacks the symbol '{}'", symbol));
  }
  return address;
}

void LoadedCode::refuse(const std::string& reason, const std::string& hint) const {
  throw text::InputError({text::Code::bad_bundle, {origin_}, "cannot load the program's code: " + reason, hint});
}

}  // namespace takt::runtime
