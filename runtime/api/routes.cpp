#include "runtime/api/routes.hpp"

#include <algorithm>
#include <iterator>

namespace takt::runtime::api {

std::span<const Route> routes() {
  static const std::vector<Route> table = [] {
    std::vector<Route> all;
    for (const auto family : {
             control_routes,
             access_routes,
             variable_routes,
             program_routes,
             device_routes,
             metrics_routes,
             recording_routes,
             trend_routes,
         }) {
      std::ranges::move(family(), std::back_inserter(all));
    }
    return all;
  }();
  return table;
}

}  // namespace takt::runtime::api
