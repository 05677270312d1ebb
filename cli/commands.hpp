#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/process.hpp"
#include "project/build.hpp"
#include "runtime/api/api_server.hpp"
#include "runtime/live/live_run.hpp"
#include "runtime/replay/replay.hpp"
#include "runtime/simulation/simulation.hpp"
#include "runtime/testing/test_runner.hpp"

// One function for each subcommand, in a file of its name. Each may throw text::InputError.
namespace takt::cli {

using OptionalPath = std::optional<std::filesystem::path>;

ExitStatus build(const project::Selection& selection, const std::filesystem::path& output);
ExitStatus chart(const project::Selection& selection, const std::string& pou, const OptionalPath& output);
ExitStatus check(const project::Selection& selection, bool json);
ExitStatus explain(const std::optional<std::string>& code);
ExitStatus new_project(const std::filesystem::path& folder);
/// `changed` has no paths unless other sources are to run.
ExitStatus replay(const std::filesystem::path& file, const project::Selection& changed,
                  const std::vector<std::filesystem::path>& trusted_keys, const runtime::ReplayOptions& options);
ExitStatus run(const project::Selection& selection, runtime::RunOptions options, const runtime::ListenOptions& listen);
ExitStatus sim(const project::Selection& selection, runtime::SimulationOptions options, const OptionalPath& inputs);
ExitStatus test(const project::Selection& selection, const runtime::TestOptions& options, const OptionalPath& junit);

}  // namespace takt::cli
