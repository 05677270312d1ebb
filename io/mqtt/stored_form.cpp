#include "io/mqtt/stored_form.hpp"

#include "io/mqtt/validation.hpp"
#include "io/stored_record.hpp"

namespace takt::io::mqtt {
namespace {

struct Form {
  static void fields(Is<Address> auto& address, auto field) {
    field("host", address.host);
    field("port", address.port);
  }

  static void fields(Is<Member> auto& member, auto field) {
    field("key", member.key);
    field("variable", member.variable);
  }

  static void fields(Is<Publication> auto& publication, auto field) {
    field("topic", publication.topic);
    field("members", publication.members);
    field("on_change", publication.on_change);
    field("every_us", publication.every);
    field("deadband", publication.deadband);
    field("qos", publication.qos);
    field("retain", publication.retain);
    field("writable", publication.writable);
  }

  static void fields(Is<Subscription> auto& subscription, auto field) {
    field("topic", subscription.topic);
    field("members", subscription.members);
    field("status_topic", subscription.status_topic);
    field("valid", subscription.valid);
    field("timeout_us", subscription.timeout);
    field("qos", subscription.qos);
    field("holds", subscription.holds);
  }

  static void fields(Is<Configuration> auto& all, auto field) {
    field("name", all.name);
    field("switched_off", all.switched_off);
    field("broker", all.access.address);
    field("tls", all.access.tls);
    field("ca_file", all.access.ca_file);
    field("certificate_file", all.access.certificate_file);
    field("key_file", all.access.key_file);
    field("user", all.access.user);
    field("password_file", all.access.password_file);
    field("simulation_broker", all.simulation_broker);
    field("client_id", all.client_id);
    field("status_topic", all.status_topic);
    field("keep_alive_us", all.keep_alive);
    field("backoff_us", all.backoff);
    field("sample_us", all.sample);
    field("buffer", all.buffer);
    field("publications", all.publications);
    field("subscriptions", all.subscriptions);
  }
};

void require_none(const std::optional<Flaw>& flaw) {
  if (flaw) {
    reject_stored("in its MQTT settings, " + flaw->message);
  }
}

}  // namespace

nlohmann::json write_stored(const Configuration& configuration) { return StoredRecord<Form>::write(configuration); }

Configuration read_stored(StoredObject& stored) {
  auto configuration = StoredRecord<Form>::read<Configuration>(stored);
  require_none(flaw_in(configuration));
  TopicCheck topics(configuration);
  for (const Publication& publication : configuration.publications) {
    require_none(topics.add(publication));
  }
  for (const Subscription& subscription : configuration.subscriptions) {
    require_none(topics.add(subscription));
  }
  return configuration;
}

}  // namespace takt::io::mqtt
