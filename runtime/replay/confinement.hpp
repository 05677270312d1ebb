#pragma once

namespace takt::runtime {

/// From now on the process can compute, start threads, write to the files that it has open, and end. False, with
/// nothing changed, if the system does not offer that.
bool confine_process();

}  // namespace takt::runtime
