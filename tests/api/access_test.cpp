#include <list>
#include <map>

#include "runtime/api/cryptography.hpp"
#include "runtime/api/gate.hpp"
#include "runtime/tasks/real_time.hpp"
#include "tests/api/raw_connection.hpp"
#include "tests/api/running_controller.hpp"

namespace takt::cli {
namespace {

namespace api = runtime::api;
namespace fs = std::filesystem;
using api::Role;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Access : public RunningController {
 protected:
  std::string token(const std::string& role) const { return line({"token", "add", role + "-1", "--role", role}); }
  std::string code(const std::string& role) const { return line({"pair", "--name", "laptop-1", "--role", role}); }

  std::string trusted_key() const {
    std::string key = runtime::make_signing_key();
    folder.write("build-1.key", key);
    takt(0, {"key", "add", "build-1", "build-1.key"});
    return key;
  }

  std::string bundle() const {
    takt(0, {"build", "main.st", "-o", "main.plc"});
    return folder.read("main.plc");
  }

  static api::Headers signature(const std::string& key, const std::string& content) {
    return {{"takt-key", *runtime::public_key_of(key)}, {"takt-signature", *runtime::sign(key, content)}};
  }

  unsigned status_with(const std::string& token) const { return request(token, {"GET", "/api/v1/status"}).status; }
};

TEST_F(Access, EachRoleIsRefusedJustWhatItMayNotDo) {
  using enum Role;
  const std::map<std::string, Role> needs{
      {"GET status", view},
      {"GET logs", view},
      {"POST read", view},
      {"GET retain", view},
      {"GET whoami", view},
      {"POST variables", view},
      {"POST search", view},
      {"GET program", view},
      {"GET source", view},
      {"GET pou", view},
      {"GET devices", view},
      {"POST trends", view},
      {"GET trends", view},
      {"DELETE trends", view},
      {"GET recordings", view},
      {"GET recording", view},
      {"POST recordings", operate},
      {"POST write", operate},
      {"POST start", operate},
      {"POST start?warm=true", operate},
      {"POST stop", operate},
      {"POST reset", operate},
      {"POST start?cold=true", engineer},
      {"POST reset?cold=true", engineer},
      {"POST force", engineer},
      {"POST unforce", engineer},
      {"POST device", engineer},
      {"POST load", engineer},
      {"POST rollback", engineer},
      {"POST retain", engineer},
      {"GET tokens", local},
      {"POST tokens", local},
      {"DELETE tokens", local},
      {"GET keys", local},
      {"POST keys", local},
      {"DELETE keys", local},
      {"POST invitations", local},
      {"POST pair", anyone},
  };
  const std::string documentation = (std::ostringstream() << std::ifstream("docs/api.md").rdbuf()).str();
  for (const api::Route& route : api::routes()) {
    // It has a page and tests of its own.
    if (route.path == "/metrics") {
      continue;
    }
    const std::string name = std::string(route.method) + " " + std::string(route.path.substr(8));
    ASSERT_TRUE(needs.contains(name)) << name;
    EXPECT_NE(documentation.find("| `" + name + "` | " + std::string(to_string(needs.at(name)))), std::string::npos)
        << name;
  }

  const api::Headers headers = signature(trusted_key(), "");
  const std::vector<std::pair<Role, std::string>> callers{{anyone, ""},
                                                          {anyone, "takt_wrong"},
                                                          {view, token("view")},
                                                          {operate, token("operate")},
                                                          {engineer, token("engineer")}};
  for (const auto& [name, needed] : needs) {
    for (const auto& [role, secret] : callers) {
      SCOPED_TRACE(name + " as " + std::string(to_string(role)));
      const std::size_t blank = name.find(' ');
      const unsigned status =
          request(secret, {name.substr(0, blank), "/api/v1/" + name.substr(blank + 1), "", headers}).status;
      if (role < needed) {
        EXPECT_EQ(status, role == anyone ? 401 : 403);
      } else {
        EXPECT_THAT(status, testing::AnyOf(200, 400, 409));
      }
    }
  }
}

TEST_F(Access, PlainHttpAndForeignOriginsAreRefused) {
  const std::string secret = token("operate");
  takt(0, {"load", "main.st"});
  api::RawConnection plain(port);
  plain.send("POST /api/v1/stop HTTP/1.1\r\nAuthorization: Bearer " + secret + "\r\n\r\n");
  EXPECT_TRUE(plain.is_closed_by_server());
  EXPECT_THAT(plain.receive_until(""), Not(HasSubstr("HTTP")));

  for (const std::string& origin : Arguments{"https://other.example", "null", url + "0", "http" + url.substr(5)}) {
    EXPECT_EQ(request(secret, {"POST", "/api/v1/stop", "", {{"origin", origin}}}).status, 403) << origin;
  }
  EXPECT_EQ(request(secret, {"GET", "/api/v1/status", "", {{"origin", url}}}).status, 200);
  EXPECT_TRUE(scans());
}

TEST_F(Access, NothingUnknownInARequestIsIgnored) {
  const std::string secret = token("engineer");
  takt(0, {"load", "main.st"});
  takt(0, {"force", "main.level", "3"});
  const std::vector<std::pair<api::Request, unsigned>> cases{
      {{"POST", "/api/v1/rollback?onlin=true"}, 400},
      {{"POST", "/api/v1/reset?cold=1"}, 400},
      {{"POST", "/api/v1/reset?cold=false&cold=true"}, 400},
      {{"POST", "/api/v1/reset", R"({"cold": true})"}, 413},
      {{"POST", "/api/v1/unforce", R"({"names": []})"}, 400},
      {{"POST", "/api/v1/unforce", "{}"}, 400},
      {{"POST", "/api/v1/write", R"({"values": [{"name": "main.divisor", "value": 0}]})"}, 400},
      {{"POST", "/api/v1/read", R"({"names": ["main.count"], "more": 1})"}, 400},
      {{"POST", "/api/v1/read", "{\"names\": " + std::string(400'000, '[') + std::string(400'000, ']') + "}"}, 400},
      {{"POST", "/api/v1/read", std::string(1'100'000, ' ')}, 413},
      {{"POST", "/api/v1/pair", std::string(2000, ' ')}, 413},
      {{"GET", "/api/v1/status", "", {{"cookie", std::string(20'000, 'x')}}}, 431},
      {{"GET", "/api/v1/stop"}, 405},
      {{"GET", "/api/v2/status"}, 404}};
  for (const auto& [wrong, status] : cases) {
    const api::Response answer = request(secret, wrong);
    EXPECT_EQ(answer.status, status) << wrong.target << answer.body;
    EXPECT_THAT(answer.body, StartsWith(R"({"error":{"message":)"));
  }
  EXPECT_THAT(takt(0, {"status"}).out, StartsWith("state     RUN, with 1 FORCED"));
}

TEST_F(Access, OnlyABundleSignedByATrustedKeyIsLoaded) {
  const std::string secret = token("engineer");
  const std::string key = trusted_key();
  const std::string first = bundle();
  takt(0, {"load", "main.plc"});
  write_program("extra : INT := 4;");
  const std::string second = bundle();

  const api::Headers stranger = signature(runtime::make_signing_key(), second);
  api::Headers borrowed = stranger;
  borrowed["takt-key"] = *runtime::public_key_of(key);
  for (const auto& [headers, reason] :
       std::vector<std::pair<api::Headers, const char*>>{{{}, "must be signed"},
                                                         {stranger, "does not trust"},
                                                         {borrowed, "not match"},
                                                         {signature(key, first), "not match"}}) {
    const api::Response answer = request(secret, {"POST", "/api/v1/load", second, headers});
    EXPECT_EQ(answer.status, 403);
    EXPECT_THAT(answer.body, HasSubstr(reason));
  }
  // 400 would show that it had been parsed.
  EXPECT_EQ(request(secret, {"POST", "/api/v1/load", "no bundle", signature(key, first)}).status, 403);
  EXPECT_TRUE(scans());
  takt(1, {"read", "main.extra"});

  setenv("TAKT_TOKEN", secret.c_str(), 1);
  setenv("TAKT_KEY", "build-1.key", 1);
  EXPECT_THAT(remote(1, {"load", "main.plc"}).err, HasSubstr("certificate is not trusted"));
  setenv("TAKT_FINGERPRINT", api::fingerprint(folder.read("plc/certificate.pem"))->c_str(), 1);
  remote(0, {"load", "main.plc"});
  EXPECT_EQ(line({"read", "main.extra"}), "4");

  EXPECT_EQ(line({"key", "list"}), "build-1 " + *runtime::public_key_of(key));
  takt(0, {"key", "revoke", "build-1"});
  EXPECT_THAT(remote(1, {"load", "main.plc"}).err, HasSubstr("does not trust"));
}

TEST_F(Access, APairedLaptopWorksAcrossRestartsAndIsNamedInTheLog) {
  EXPECT_THAT(remote(1, {"status"}).err, HasSubstr("not paired"));
  remote(0, {"pair", code("engineer")});
  end_daemon();
  start_daemon();
  remote(0, {"load", "main.st"});
  remote(0, {"write", "main.level", "41"});
  EXPECT_EQ(remote(0, {"read", "main.level"}).out, "41\n");
  EXPECT_THAT(remote(0, {"logs"}).out, AllOf(HasSubstr("laptop-1@127.0.0.1 (key laptop-1)"),
                                             testing::ContainsRegex("laptop-1@127.0.0.1[^\n]*main.level")));
  for (const std::string& file :
       Arguments{"config/takt/127.0.0.1_" + std::to_string(port) + ".json", "plc/access.json", "plc/identity.json"}) {
    EXPECT_EQ(status(folder / file).permissions(), fs::perms(0600)) << file;
    EXPECT_THAT(folder.read(file), HasSubstr("\"format\": 1"));
  }
}

TEST_F(Access, APairingCodeWorksOnceForItsControllerAndItsTime) {
  const std::string brief = line({"pair", "--name", "laptop-2", "--role", "view", "--for", "1us"});
  EXPECT_THAT(remote(1, {"pair", brief}).err, HasSubstr("wrong, used or expired"));

  const std::string good = code("view");
  std::string wrong = good;
  wrong.back() = good.back() == '0' ? '1' : '0';
  EXPECT_THAT(remote(1, {"pair", wrong}).err,
              AllOf(HasSubstr("certificate is not the expected one"), HasSubstr("the pairing code")));
  wrong = good;
  wrong.front() = good.front() == '0' ? '1' : '0';
  EXPECT_THAT(remote(1, {"pair", wrong}).err, HasSubstr("wrong, used or expired"));
  EXPECT_THAT(remote(1, {"pair", good.substr(1)}).err, HasSubstr("not a pairing code"));

  remote(0, {"pair", good});
  EXPECT_THAT(remote(1, {"pair", good}).err, HasSubstr("wrong, used or expired"));
  remote(0, {"status"});
  EXPECT_THAT(remote(1, {"stop"}).err, HasSubstr("needs the role operate"));
  EXPECT_EQ(takt(0, {"token", "list"}).out + takt(0, {"key", "list"}).out, "laptop-1 view\n");
}

TEST_F(Access, AChangedCertificateIsRefusedUntilPairedAgain) {
  remote(0, {"pair", code("engineer")});
  end_daemon();
  fs::remove(folder / "plc/identity.json");
  start_daemon();
  EXPECT_THAT(remote(1, {"status"}).err, AllOf(HasSubstr("E707"), HasSubstr("certificate is not the expected one")));
  remote(0, {"pair", code("engineer")});
  remote(0, {"load", "main.st"});
}

TEST_F(Access, TheUsersCertificateMustBeTrustedForThatHost) {
  setenv("TAKT_TOKEN", token("view").c_str(), 1);
  setenv("SSL_CERT_FILE", "own.pem", 1);
  for (const auto& [host, status] : {std::pair("127.0.0.1", 0), std::pair("plc-1", 1)}) {
    const api::TlsIdentity identity = api::make_tls_identity(Arguments{host});
    folder.write("own.pem", identity.certificate);
    folder.write("own.key", identity.key);
    end_daemon();
    start_daemon({"--certificate", "own.pem", "--key", "own.key"});
    EXPECT_THAT(remote(status, {"status"}).err, HasSubstr(status == 0 ? "" : "mismatch"));
  }
}

TEST_F(Access, RevocationHoldsAtOnceAndAfterARestart) {
  const std::string kept = token("view");
  const std::string revoked = token("operate");
  remote(0, {"pair", code("engineer")});
  EXPECT_THAT(takt(1, {"token", "add", "view-1", "--role", "engineer"}).err, HasSubstr("already"));
  EXPECT_THAT(takt(1, {"token", "add", "two words", "--role", "view"}).err, HasSubstr("a name has"));
  EXPECT_EQ(status_with(revoked), 200);

  const std::string unused = code("engineer");
  takt(0, {"token", "revoke", "operate-1"});
  takt(0, {"token", "revoke", "laptop-1"});
  EXPECT_THAT(takt(1, {"token", "revoke", "laptop-1"}).err, HasSubstr("there is no token"));
  EXPECT_EQ(status_with(revoked), 401);
  EXPECT_THAT(remote(1, {"status"}).err, HasSubstr("unknown or revoked"));
  remote(1, {"pair", unused});

  end_daemon();
  start_daemon();
  EXPECT_EQ(status_with(revoked), 401);
  EXPECT_EQ(status_with(kept), 200);
  EXPECT_EQ(takt(0, {"token", "list"}).out + takt(0, {"key", "list"}).out, "view-1 view\n");
}

TEST(Gate, RefusesARequestWhoseTokenIsRevokedWhileItIsUnderWay) {
  const support::ScratchFolder folder;
  runtime::RealTime real_time;
  runtime::Controller controller({}, real_time);
  api::AccessList access(folder.path());
  api::Gate gate({controller, access});
  const api::Headers headers{{"authorization", "Bearer " + access.add_token({"scada-1", Role::view})}};
  const api::Admission admission = gate.service().admit({false, "127.0.0.1"}, {"GET", "/api/v1/status", "", headers});
  EXPECT_EQ(admission.answer("").status, 200);
  access.revoke_token("scada-1");
  EXPECT_THAT([&] { admission.answer(""); },
              testing::Throws<api::Rejection>(testing::Field(&api::Rejection::status, 401)));
}

TEST_F(Access, RefusalsAreLoggedAtABoundedRateAndSecretsNever) {
  const std::string secret = token("view");
  const std::string invitation = code("view");
  remote(0, {"pair", invitation});
  EXPECT_EQ(request("", {"GET", "/" + secret + "?token=" + secret}).status, 401);
  for (int count = 0; count < 100; ++count) {
    EXPECT_EQ(request(secret, {"POST", "/api/v1/stop"}).status, 403);
  }
  std::string written = end_daemon().err;
  EXPECT_THAT(written, AllOf(testing::ContainsRegex("view-1@127.0.0.1[^\n]*refused POST /api/v1/stop"),
                             HasSubstr("they are only counted")));
  EXPECT_LT(std::ranges::count(written, '\n'), 50);
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(folder / "plc")) {
    written += file.is_regular_file() ? folder.read(file.path().string()) : "";
  }
  EXPECT_EQ(written.find(secret.substr(5)), std::string::npos);
  EXPECT_EQ(written.find(invitation.substr(0, 8)), std::string::npos);
}

TEST_F(Access, ADamagedListLetsNobodyInAndTheProgramRuns) {
  const std::string secret = token("view");
  takt(0, {"load", "main.st"});
  for (const auto& [content, reason] :
       {std::pair(R"({"format": 1, "tok)", "is damaged"), std::pair("{\"format\": 2}", "later release")}) {
    end_daemon();
    folder.write("plc/access.json", content);
    start_daemon();
    EXPECT_EQ(status_with(secret), 401);
    EXPECT_TRUE(scans());
    EXPECT_THAT(takt(0, {"status"}).out, HasSubstr(reason));
    takt(1, {"token", "add", "scada-1", "--role", "view"});
    EXPECT_EQ(folder.read("plc/access.json"), content);
  }
}

TEST_F(Access, StalledClientsKeepNobodyOutAndAStopIsNotUndoneByAnEarlierLoad) {
  const std::string secret = token("operate");
  const std::string content = bundle();
  takt(0, {"load", "main.plc"});
  std::list<api::RawConnection> stalled;
  for (int count = 0; count < 200; ++count) {
    stalled.emplace_back(port);
  }
  api::RawConnection upload(folder / "plc");
  upload.send("POST /api/v1/load HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: " +
              std::to_string(content.size()) + "\r\n\r\n");
  ASSERT_THAT(upload.receive_until("\r\n\r\n"), StartsWith("HTTP/1.1 100"));
  EXPECT_EQ(request(secret, {"POST", "/api/v1/stop"}).body, "{\"state\":\"STOP\"}\n");
  upload.send(content);
  EXPECT_THAT(upload.receive_until("}\n"), AllOf(HasSubstr("HTTP/1.1 409"), HasSubstr("a stop was asked for")));
  EXPECT_THAT(takt(0, {"status"}).out, StartsWith("state     STOP"));
}

}  // namespace
}  // namespace takt::cli
