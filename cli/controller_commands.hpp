#pragma once

#include "cli/commands.hpp"
#include "runtime/client/following.hpp"
#include "runtime/client/remote_access.hpp"

// The subcommands that act on the controller at `plc`. Each may throw text::InputError.
namespace takt::cli {

// load.cpp
ExitStatus load(const std::string& plc, const project::Selection& selection, const runtime::LoadOptions& options);
ExitStatus rollback(const std::string& plc, const runtime::LoadOptions& options);

// run_state.cpp
ExitStatus start(const std::string& plc, bool warm, bool cold);
ExitStatus stop(const std::string& plc);
ExitStatus reset(const std::string& plc, bool cold);
ExitStatus switch_devices(const std::string& plc, const std::vector<std::string>& names, bool on);
/// Says what state a request has led to, and shows the fault if there is one.
ExitStatus report_state(runtime::client::RemoteController& controller, runtime::RunState state);

// status.cpp, logs.cpp
ExitStatus status(const std::string& plc, bool json);
ExitStatus logs(const std::string& plc, bool follow);

// variables.cpp
ExitStatus read(const std::string& plc, const std::vector<std::string>& names);
ExitStatus write(const std::string& plc, const runtime::NamedValue& value);
ExitStatus force(const std::string& plc, const runtime::NamedValue& value);
ExitStatus unforce(const std::string& plc, const std::vector<std::string>& names);
ExitStatus watch(const std::string& plc, const std::vector<std::string>& names,
                 const runtime::client::WatchOptions& options);

// retain.cpp
ExitStatus export_retained(const std::string& plc, const OptionalPath& output);
ExitStatus import_retained(const std::string& plc, const std::filesystem::path& file);

// record.cpp
ExitStatus save_recording(const std::string& plc, const OptionalPath& output);
ExitStatus list_recordings(const std::string& plc);
/// Without a name, the newest.
ExitStatus get_recording(const std::string& plc, const std::optional<std::string>& name, const OptionalPath& output);

// access.cpp
ExitStatus invite(const std::string& plc, const std::string& name, runtime::api::Role role,
                  std::chrono::nanoseconds life);
ExitStatus pair(const std::string& plc, const std::string& code);
ExitStatus add_token(const std::string& plc, const std::string& name, runtime::api::Role role);
ExitStatus add_key(const std::string& plc, const std::string& name, const std::filesystem::path& file);
ExitStatus list_credentials(const std::string& plc, runtime::client::Credential kind);
ExitStatus revoke_credential(const std::string& plc, runtime::client::Credential kind, const std::string& name);

}  // namespace takt::cli
