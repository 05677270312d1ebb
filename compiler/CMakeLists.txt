takt_library(takt_source SOURCES source/sources.cpp source/translation.cpp PUBLIC takt_text)

add_subdirectory(importing)
add_subdirectory(parsing)

takt_library(
  takt_typed
  SOURCES typed/build.cpp
          typed/folding.cpp
          typed/layout.cpp
          typed/type.cpp
          typed/type_table.cpp
  PUBLIC takt_source takt_iec_lib)

takt_library(
  takt_analysis
  SOURCES analysis/any_inputs.cpp
          analysis/arguments.cpp
          analysis/assignments.cpp
          analysis/calls.cpp
          analysis/classes.cpp
          analysis/construction.cpp
          analysis/context.cpp
          analysis/conversions.cpp
          analysis/declarations.cpp
          analysis/dispatch.cpp
          analysis/expressions.cpp
          analysis/externals.cpp
          analysis/initial_values.cpp
          analysis/literals.cpp
          analysis/lookup.cpp
          analysis/members.cpp
          analysis/narrowing.cpp
          analysis/natives.cpp
          analysis/open_arrays.cpp
          analysis/operators.cpp
          analysis/named_places.cpp
          analysis/places.cpp
          analysis/references.cpp
          analysis/standard/bits.cpp
          analysis/standard/conversions.cpp
          analysis/standard/devices.cpp
          analysis/standard/functions.cpp
          analysis/standard/numeric.cpp
          analysis/standard/pointers.cpp
          analysis/standard/selection.cpp
          analysis/standard/strings.cpp
          analysis/standard/system.cpp
          analysis/standard/times.cpp
          analysis/standard/variables.cpp
          analysis/time_units.cpp
          analysis/truncation.cpp
          analysis/types.cpp
          analysis/unit_call.cpp
          analysis/variables.cpp
  PUBLIC takt_typed)

takt_library(
  takt_lowering
  SOURCES lowering/chart.cpp
          lowering/chart_actions.cpp
          lowering/chart_control.cpp
          lowering/chart_drawing.cpp
          lowering/chart_outline.cpp
          lowering/chart_schedule.cpp
          lowering/chart_sets.cpp
          lowering/chart_steps.cpp
          lowering/chart_storage.cpp
          lowering/chart_structure.cpp
          lowering/chart_transitions.cpp
          lowering/configuration.cpp
          lowering/counting_loop.cpp
          lowering/initial_reads.cpp
          lowering/instance_settings.cpp
          lowering/instruction_set.cpp
          lowering/instructions.cpp
          lowering/jump_targets.cpp
          lowering/loop_marks.cpp
          lowering/outline.cpp
          lowering/place_paths.cpp
          lowering/program.cpp
          lowering/reach.cpp
          lowering/start_up.cpp
          lowering/statements.cpp
          lowering/task_sharing.cpp
          lowering/test_statements.cpp
          lowering/units.cpp
          lowering/written_outputs.cpp
  PUBLIC takt_analysis)

add_subdirectory(codegen)

takt_library(
  takt_compiler
  SOURCES compiler.cpp syntax/declared_names.cpp
  PUBLIC takt_iec_lib
  PRIVATE takt_parsing takt_lowering takt_codegen Threads::Threads)
