#pragma once

#include "runtime/bundle/bundle.hpp"
#include "tests/runtime/hand_made_state.hpp"

namespace takt::runtime::hand_made {

/// One task, `count`, every 10 ms; and the plant model.
Bundle make_bundle();

}  // namespace takt::runtime::hand_made
