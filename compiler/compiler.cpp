#include "compiler/compiler.hpp"

#include <pthread.h>
#include <sys/mman.h>

#include <cstdlib>
#include <future>

#include "compiler/codegen/codegen.hpp"
#include "compiler/heap.hpp"
#include "compiler/lowering/chart.hpp"
#include "compiler/lowering/outline.hpp"
#include "compiler/lowering/program.hpp"
#include "compiler/parsing/parser.hpp"
#include "compiler/syntax/declared_names.hpp"
#include "iec_lib/contract/architecture.hpp"
#include "iec_lib/standard_library.hpp"
#include "text/spelling.hpp"

namespace takt::compiler {
namespace {

/// The stages recurse over trees as deep as the limits allow. Only the pages that are used take memory.
constexpr std::size_t stack_size = std::size_t{512} << 20U;

/// For what this thread allocates next, if its heap grows by `heap_step`. It is only advice, so nothing is lost if not.
void ask_for_huge_pages() {
#ifndef TAKT_SANITIZED  // whose allocator would only mark all of it, twice
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  constexpr std::size_t size = heap_step - 3 * huge_page;
  void* const ahead = std::aligned_alloc(huge_page, size);
  if (ahead != nullptr) {
    madvise(ahead, size, MADV_HUGEPAGE);
  }
  std::free(ahead);
#endif
}

/// The syntax trees of the request's sources, and of the library's items as they are asked for.
class Trees {
 public:
  Trees(const Request& request, source::Sources& sources)
      : sources_(sources),
        parser_(sources),
        settings_{request.dialect, {{"ISLITTLEENDIAN", ""}, {"ISFPUSUPPORTED", ""}, {"REGISTERSIZE", "32"}}} {
    for (const auto& [name, value] : request.defines) {
      settings_.defines[text::upper(name)] = value;
    }
    for (const Library& library : request.libraries) {
      std::ranges::for_each(library.sources,
                            [&](std::size_t index) { sources.hush(static_cast<std::uint32_t>(index)); });
    }
    // A condition that asks what is declared is first taken to be false, and its file is read again once that is known.
    std::set<std::uint32_t> askers;
    std::uint32_t file = 0;
    settings_.is_declared = [&](const std::string& /*kind*/, const std::string& /*name*/) {
      return askers.insert(file), false;
    };
    for (const text::SourceFile& source : request.sources) {
      file = sources.add(source);
      files.push_back(&trees_.emplace_back(parser_.parse(file, settings_)));
    }
    std::set<std::string> names;
    settings_.is_declared = [&](const std::string& kind, const std::string& name) {
      return names.contains(kind + " " + name);
    };
    // An answer can bring in a declaration that another condition asks for. Some never settle, hence the limit.
    constexpr int most_rounds = 7;
    for (int round = 0; round < most_rounds && !askers.empty(); ++round) {
      std::set<std::string> found = syntax::declared_names(files);
      if (found == names) {
        break;
      }
      names = std::move(found);
      for (const std::uint32_t asker : askers) {
        trees_[asker] = parser_.parse(asker, settings_);
      }
    }
  }

  const syntax::File& of(const iec_lib::LibraryItem& item) {
    const auto [entry, added] = library_.try_emplace(&item);
    if (added) {
      const std::uint32_t file = sources_.add({"<library>/" + text::upper(item.name), item.source});
      entry->second = parser_.parse(file, {item.dialect});
    }
    return entry->second;
  }

  std::vector<const syntax::File*> files;

 private:
  source::Sources& sources_;
  parsing::Parser parser_;
  parsing::Settings settings_;
  std::deque<syntax::File> trees_;
  std::map<const iec_lib::LibraryItem*, syntax::File> library_;
};

/// False if something that is not supported has left a gap, so that it remains to be seen whether the program reaches
/// it.
bool translate(const Request& request, Trees& trees, bool is_eager, source::Sources& sources, Compilation& result) {
  typed::Program program(request.dialect);
  analysis::Context context(sources, program);
  context.is_eager = is_eager;
  context.notes_mentions = request.goal == Goal::program;
  std::set<const iec_lib::LibraryItem*> loaded;
  context.load_from_library = [&](const std::string& name, iec_lib::Dialect& dialect) -> const syntax::File* {
    const iec_lib::LibraryItem* item = find_library_item(name, request.dialect);
    dialect = item != nullptr ? item->dialect : dialect;
    return item != nullptr && loaded.insert(item).second ? &trees.of(*item) : nullptr;
  };
  const std::size_t errors_before = sources.error_count();
  sources.set_lenient(is_eager);
  result.charts = lowering::lower_program(context, trees.files, request);
  if (sources.has_errors() || sources.error_count() != errors_before) {
    return sources.has_errors();
  }

  lowering::let_charts_keep_sets(context);
  for (typed::Task& task : program.tasks) {
    result.reach.push_back(std::move(task.reach));
  }
  codegen::Describer describer(program, sources);
  describer.description().architecture = request.architecture.value_or(iec_lib::baseline_architecture());
  std::vector<std::byte> code =
      request.goal == Goal::check ? std::vector<std::byte>() : codegen::generate(program, describer, sources);
  if (context.notes_mentions) {
    result.outline = std::make_shared<iec_lib::Outline>(lowering::outline_program(context, request, describer.types()));
  }
  result.program = {std::move(describer.description()), std::move(code)};
  return true;
}

void run_stages(const Request& request, source::Sources& sources, Compilation& result) {
  Trees trees(request, sources);
  if (!std::ranges::all_of(trees.files, &syntax::File::declarations_intact)) {
    return;
  }
  // CODESYS compiles only what is used, so its projects may have leftovers that no longer fit.
  const bool looks_at_all = request.goal == Goal::check || request.dialect != iec_lib::Dialect::codesys;
  if (!looks_at_all || !translate(request, trees, true, sources, result)) {
    translate(request, trees, false, sources, result);
  }
}

}  // namespace

Compilation compile(const Request& request) {
  std::packaged_task<Compilation()> job([&] {
    ask_for_huge_pages();
    source::Sources sources(request.translations);
    Compilation result;
    try {
      run_stages(request, sources, result);
    } catch (const source::Abandoned&) {
      result.program.reset();
    }
    result.diagnostics = sources.take_diagnostics();
    return result;
  });
  const auto start = [](void* task) -> void* {
    (*static_cast<decltype(job)*>(task))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_size);
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, start, &job);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot start the compiler's thread");
  }
  pthread_join(thread, nullptr);
  return job.get_future().get();
}

}  // namespace takt::compiler
