// Only its user gets in, and only to the store and the uploads.
#include <fmt/format.h>

#include <filesystem>
#include <thread>

#include "base/text/strings.h"
#include "tests/web/served.h"

namespace marcsift::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Guards : public Served {
 protected:
  Guards() { Serve(); }
};

// The routes that the manual lists, as "POST /api/rows".
Lines DocumentedRoutes() {
  Lines routes;
  const std::string page = ReadFile(SourcePath("docs/routes.md"));
  for (const std::string_view line : Split(page, '\n')) {
    if (line.starts_with("| `") && Contains(Between(line, "`", "`"), " /api/"))
      routes.push_back(Between(line, "`", "`"));
  }
  return routes;
}

TEST_F(Guards, EveryRouteNeedsTheToken) {
  EXPECT_EQ(token.size(), 32);
  const Lines routes = DocumentedRoutes();
  EXPECT_GE(routes.size(), 30);
  for (const std::string& route : routes) {
    for (const std::string& wrong : {std::string(), token.substr(1), token + '0', std::string(32, '0')})
      EXPECT_EQ(Send(route, "", "Authorization: Bearer " + wrong + "\r\n").status, 401) << route;
    EXPECT_EQ(Send(route, "", "Authorization: x\r\nCookie: token=" + token + "\r\n").status, 401) << route;
    const Reply reply = Send(route);
    EXPECT_NE(reply.status, 405) << route;
    EXPECT_THAT(reply.body, Not(HasSubstr("no such route"))) << route;
  }
  EXPECT_EQ(Send("GET /api/status?token=" + token, "", "Authorization: x\r\n").status, 200);
}

TEST_F(Guards, ThePagesHoldNoDataAndLoadNothingFromElsewhere) {
  for (const auto& file : std::filesystem::directory_iterator(SourcePath("web/pages"))) {
    const std::string name = file.path().filename();
    const Reply reply = Send("GET /" + name, "", "Authorization: x\r\n");
    EXPECT_EQ(reply.status, name.ends_with(".ts") ? 404 : 200) << name;
    if (reply.status == 200) EXPECT_EQ(reply.body, ReadFile(file.path()));
    EXPECT_THAT(reply.head, HasSubstr("Content-Security-Policy: default-src 'none'; script-src 'self';"));
    EXPECT_THAT(reply.head, Not(HasSubstr("unsafe")));
  }
  for (const char* path :
       {"/../catalog.db", "/catalog.db", "//etc/passwd", "/api/downloads/../../catalog.db"})
    EXPECT_EQ(Send(std::string("GET ") + path).status, 404) << path;
}

TEST_F(Guards, OtherHostsAndOriginsAreRefusedEvenWithTheToken) {
  for (const char* header :
       {"Host: example.org", "Host: example.org:{}", "Host: 127.0.0.1", "Host: 127.0.0.1:{}.example.org",
        "Host: ", "Host: 127.0.0.1:{}\r\nHost: example.org", "Origin: http://example.org", "Origin: null",
        "Origin: http://127.0.0.1:1", "Origin: https://127.0.0.1:{}",
        "Origin: ", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site"}) {
    const Reply reply =
        Send("POST /api/rows", R"({"question":"records"})", fmt::format(fmt::runtime(header), port) + "\r\n");
    EXPECT_EQ(reply.status, 403) << header;
    EXPECT_THAT(reply.head + reply.body,
                Not(testing::AnyOf(HasSubstr("ex0001"), HasSubstr("Access-Control"))));
  }
  EXPECT_EQ(Send("GET /", "", "Host: example.org\r\n").status, 403);
  EXPECT_EQ(Send("GET /api/status", "",
                 fmt::format("Host: localhost:{0}\r\nOrigin: http://localhost:{0}\r\n", port))
                .status,
            200);
}

TEST_F(Guards, ItListensOnOneLoopbackAddress) {
  EXPECT_TRUE(Client(port).is_connected());
  EXPECT_FALSE(Client(port, "127.0.0.2").is_connected());
}

TEST_F(Guards, NoRequestNamesAPath) {
  Upload("vendor.mrk", Read("examples/vendor.mrk"));
  Write("secret.txt", "ex0001\n");
  const std::string state = State();
  for (const std::string& path : {Path("secret.txt"), Path("missing.txt"), Path("examples"),
                                  std::string("../../../secret.txt"), std::string("."), std::string("-")}) {
    Upload("rules.toml",
           fmt::format(
               "[[rule]]\nname = 'listed'\nmessage = 'm'\nquestion = 'records where 001 in file \"{}\"'\n",
               path));
    const std::pair<const char*, const char*> requests[] = {
        {"rows", R"("question":"records where 001 in file \"@\"")"},
        {"count", R"("question":"all 650 authorized","authorities":"@")"},
        {"export/records", R"("question":"records where 001 not in file \"@\"")"},
        {"preview/change", R"("changes":["all 650 then replace from file \"@\" in $a"])"},
        {"preview/change", R"("file":"@")"},
        {"preview/profile", R"("profile":"@")"},
        {"preview/profile", R"("profile":"rules.toml")"},
        {"recipe", R"("file":"@")"},
        {"preview/load", R"("files":["@"])"},
        {"preview/load", R"("files":["vendor.mrk"],"profile":["@"])"},
        {"preview/load", R"("files":["vendor.mrk"],"profile":["rules.toml"])"},
        {"preview/load", R"("files":["vendor.mrk"],"schema":"@")"},
        {"preview/load", R"("files":["vendor.mrk"],"template":"@")"},
        {"preview/load", R"("files":["vendor.mrk"],"edit_file":"@")"},
        {"preview/load", R"("files":["vendor.mrk"],"authorities":["@"])"},
        {"preview/load", R"("files":["vendor.mrk"],"reject":["records where 001 in file \"@\""])"},
        {"preview/load", R"("files":["vendor.mrk"],"match":"001","protect":["856 where $u in file \"@\""])"},
        {"preview/load", R"("files":["vendor.mrk"],"edit":["all 650 then replace from file \"@\" in $a"])"}};
    for (const auto& [route, members] : requests) {
      const Reply reply = Post(route, '{' + ReplaceAll(members, "@", path) + '}');
      EXPECT_EQ(reply.status, 403) << route << ' ' << members << ' ' << path << '\n' << reply.body;
    }
  }
  EXPECT_EQ(Post("preview/load", R"({"files":["vendor.mrk"],"rejects":"out.mrc"})").status, 400);
  EXPECT_EQ(Post("export/rows", R"({"question":"records","format":"../x"})").status, 400);
  EXPECT_NE(
      Post("rows", R"({"question":"records where 001 in file \")" + Path("catalog.db") + R"(\""})").status,
      200);
  EXPECT_EQ(State(), state);
  Upload("ids.txt", "ex0001\nex0002\n");
  EXPECT_THAT(Post("count", R"({"question":"records where 001 in file \"ids.txt\""})").body,
              HasSubstr("\"count\":2"));
}

TEST_F(Guards, AnUploadHasABareName) {
  for (const char* name :
       {"", ".", "..", "-", "..%2Fx", "%2Ftmp%2Fx", "a%5Cb", "C:x", "a%00b", "a%0Ab", "%FF"})
    EXPECT_EQ(Upload(name, "x").status, 400) << name;
  EXPECT_EQ(Upload(std::string(201, 'n'), "x").status, 400);
  EXPECT_EQ(Output("find tmp -type f"), "");
  EXPECT_EQ(Upload("%D9%81%D9%87%D8%B1%D8%B3%20a.mrc", "x").Text("name"), "فهرس a.mrc");
  EXPECT_EQ(Output("stat -c %a tmp/*"), "700\n");
}

TEST_F(Guards, RequestsHaveLimits) {
  const auto status_of = [this](const std::string& bytes) {
    const Client client(port);
    client.Send(bytes);
    return client.Receive().status;
  };
  EXPECT_EQ(Post("rows", std::string((4 << 20) + 1, ' ')).status, 413);
  EXPECT_EQ(status_of(Head("PUT /api/uploads?name=huge", (std::size_t{64} << 30U) + 1)), 413);
  EXPECT_EQ(Send("GET /api/status", "", "Filler: " + std::string(17'000, 'x') + "\r\n").status, 431);
  EXPECT_EQ(status_of("not HTTP\r\n\r\n"), 400);
  const auto chunked = [this](const std::string& start) {
    return ReplaceAll(Head(start, 0), "Content-Length: 0", "Transfer-Encoding: chunked");
  };
  EXPECT_EQ(status_of(chunked("PUT /api/uploads?name=x") + "1\r\nx\r\n0\r\n\r\n"), 411);
  EXPECT_EQ(
      status_of(chunked("POST /api/rows") + "500000\r\n" + std::string(0x500000, ' ') + "\r\n0\r\n\r\n"),
      413);
  for (const std::string& json :
       {std::string("[]"), std::string("{"), Repeated("[", 500'000), std::string(R"({"question":true})"),
        std::string(R"({"questoin":"records"})"), std::string(R"({"question":"records","limit":1001})"),
        std::string(R"({"question":"records","offset":-1})"), std::string("{\"question\":\"\xFF\"}")})
    EXPECT_EQ(Post("rows", json).status, 400) << Slice(json, 0, 50);
  EXPECT_EQ(Send("GET /api/apply").status, 405);
  EXPECT_EQ(Post("status").status, 200);
}

TEST_F(Guards, AnUploadThatIsCutShortLeavesNothing) {
  Client(port).Send(Head("PUT /api/uploads?name=half.mrc", 1000) + "half");
  EXPECT_THAT(Post("status").body, HasSubstr(R"("uploads":[])"));
  const Client idle(port);
  EXPECT_EQ(Stop(), 0);
  EXPECT_EQ(Output("ls tmp"), "");
}

TEST_F(Served, TheBrowserGetsACodeThatWorksOnce) {
  Output(
      R"(mkdir bin; printf '#!/bin/sh\necho "$1" > %s/opened\n' "$PWD" > bin/xdg-open; chmod +x bin/xdg-open; touch opened)");
  Serve();
  for (int tries = 0; tries < 1000 && Read("opened").empty(); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  EXPECT_THAT(Read("opened"), Not(HasSubstr(token)));
  const std::string visit = "POST /api/visit?code=" + Between(Read("opened"), "?visit=", "\n");
  EXPECT_EQ(Send(visit, "", "Authorization: x\r\n").Text("token"), token);
  EXPECT_EQ(Send(visit, "", "Authorization: x\r\n").status, 401);
}

TEST_F(Served, ReadOnlyPreviewsButNeverWrites) {
  const std::string before = Read("catalog.db");
  Serve("catalog.db --read-only examples/vendor.mrk");
  for (const Reply& preview :
       {Post("preview/change", R"({"changes":"records then delete 650"})"),
        Post("preview/load", R"({"files":"vendor.mrk"})"), Post("preview/undo", R"({"batch":1})"),
        Post("preview/profile", R"({"profile":"thorough"})")}) {
    EXPECT_EQ(preview.status, 200) << preview.body;
    EXPECT_EQ(Apply(preview).status, 403);
  }
  EXPECT_EQ(Read("catalog.db"), before);
}

}  // namespace
}  // namespace marcsift::test
