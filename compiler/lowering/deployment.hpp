#pragma once

#include "compiler/compiler.hpp"
#include "compiler/lowering/statements.hpp"

namespace takt::compiler::lowering {

struct Instance {
  analysis::Unit* program;
  analysis::Declared* declared;
  std::uint32_t resource = 0;
  /// The name that paths start with.
  std::string path;
};

/// A variable of an instance to which VAR_CONFIG gives an address.
struct Placed {
  /// The member that holds the address.
  ExprPtr slot;
  Span span;
  /// Null if the address is wrong.
  const typed::Variable* target = nullptr;
};

/// What runs, as the configuration or its absence decides.
struct Deployment {
  Goal goal;
  /// The index of the plant model's file.
  std::optional<std::uint32_t> plant_file;
  /// In upper case: the names that some source calls.
  std::set<std::string> called;

  std::vector<Instance> instances;
  std::optional<Instance> plant;
  /// Records what the configuration's own expressions use.
  analysis::Unit configuration;
  /// The same for each of the program's tasks: what it runs, and its connections.
  std::deque<analysis::Unit> tasks;
  /// Addresses and initial values from VAR_CONFIG, which apply after all other initial values.
  typed::Statements settings;
  /// By their paths. Some may be missing if a line of VAR_CONFIG is wrong.
  std::map<std::string, Placed> placed;
  bool has_wrong_setting = false;
};

/// Makes the program instances and the tasks that run them.
void lower_configuration(analysis::Context& context, Deployment& deployment);

/// VAR_CONFIG and VAR_ACCESS.
void lower_instance_settings(analysis::Context& context, Deployment& deployment);

/// Once the bodies have brought in all instances: reports the addresses that are still open.
void require_addresses(analysis::Context& context, Deployment& deployment);

/// Once all bodies are lowered: the routines that set initial values and run the plant model, and the uses
/// of the process image with their checks.
void lower_start_up(analysis::Context& context, Deployment& deployment);

/// Once the program is laid out: finds the variables that tasks share and those that each uses and writes, and warns of
/// those that several write.
void analyse_task_sharing(analysis::Context& context, const Deployment& deployment);

/// Where an expression of the configuration stands; of one of its resources if that is given.
Environment configuration_environment(analysis::Context& context, Deployment& deployment,
                                      std::optional<std::uint32_t> resource = {});

}  // namespace takt::compiler::lowering
