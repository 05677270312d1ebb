#pragma once

#include "runtime/api/exposition.hpp"

namespace takt::runtime::api {

/// Those that Prometheus's own clients give, under their names. What the system does not tell is left out.
void add_process_metrics(Exposition& out);

}  // namespace takt::runtime::api
