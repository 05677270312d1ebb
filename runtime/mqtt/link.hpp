#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "io/driver.hpp"
#include "runtime/bundle/bundle.hpp"
#include "runtime/variables/value_writing.hpp"

namespace takt::runtime::mqtt {

struct Visit;

/// MQTT's driver: the broker as a device, and a thread that carries values between the program and the client. It stays
/// through an online change. Both its threads run at ordinary priority, and the scan knows of neither.
class Link : public io::Driver {
 public:
  /// Does not wait for a controller that is busy, or whose program runs on another field: that gives false.
  using Visitor = std::function<bool(Visit&)>;

  /// For any thread: what the subscriptions hold, for a program with these settings whose variables have lost it.
  virtual std::vector<Store> received(const Bundle& bundle) const = 0;

 protected:
  using Driver::Driver;
};

/// `configuration` is the bundle's, or that of its simulation. It connects after the first visit has succeeded, so that
/// a program that is only being tried does not throw the running one off the broker. Throws InputError.
std::unique_ptr<Link> start_link(std::shared_ptr<const Bundle> bundle, const io::mqtt::Configuration& configuration,
                                 Link::Visitor visitor);

}  // namespace takt::runtime::mqtt
