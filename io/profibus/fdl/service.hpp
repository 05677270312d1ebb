#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "io/counters.hpp"
#include "io/profibus/fdl/frame.hpp"
#include "io/serial/action.hpp"

// What the data link layer and the layers above it know of each other.
namespace takt::io::profibus::fdl {

struct Request {
  StationAddress destination{};
  Function function = Function::srd_high;
  std::optional<Sap> destination_sap;
  std::optional<Sap> source_sap;
  std::span<const std::uint8_t> data;
  /// If so, a short acknowledge is not taken for the reply: it names no sender and may be another station's, late.
  bool expects_data = false;
  /// Not repeated, even if the station answered the last time.
  bool once = false;
};

/// What was heard in place of a reply. Of several, the later in this list says more about the cause.
enum class Failure : std::uint8_t {
  silence,
  echo,
  stray_reply,
  no_data,
  garbage,
  other_master,
  /// The token was lost while the request was open, which says nothing about the station.
  interrupted
};

struct Outcome {
  /// None if the station replied, or the request was of a kind that has no reply.
  std::optional<Failure> failure;
  Result result = Result::ok;
  /// Valid until the next request.
  std::span<const std::uint8_t> data;
  StationType station_type = StationType::slave;
  /// What this one request adds to the counters of its station.
  Counters tally;
};

enum class Priority : std::uint8_t { high, low };

/// Sends requests through a Station. Each request is concluded before the next is asked for.
class User {
 public:
  virtual ~User() = default;

  /// The station has the token. It passes that on when no user has a request left, so each must come to an end.
  virtual void begin_visit(serial::Instant /*now*/) {}
  /// The data are copied at once.
  virtual std::optional<Request> next_request(Priority priority, serial::Instant now) = 0;
  virtual void conclude(const Outcome& outcome, serial::Instant now) = 0;
  /// When it next has a request, as far as it knows.
  virtual serial::Instant next_work() const = 0;
};

struct Reply {
  Result result = Result::no_data;
  /// Only for SRD. Valid until the service is next called.
  std::span<const std::uint8_t> data;
};

/// Takes the SDA, SDN and SRD requests to the SAPs of a station. It never sees a repeat.
class Service {
 public:
  virtual ~Service() = default;

  /// `Result::not_active` for a SAP that it does not have. The reply to an SDN is dropped.
  virtual Reply serve(const Frame& request, serial::Instant now) = 0;
};

}  // namespace takt::io::profibus::fdl
