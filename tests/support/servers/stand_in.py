"""An OAI-PMH and SRU server that fails on demand: stand_in.py PORT [CERTIFICATE]

Files in the working folder steer it, and are read at each request:

  held.txt      its records, a line each: NUMBER DATESTAMP SET TITLE. The title "-" is a deletion.
  now.txt       its responseDate
  faults.txt    for each coming request, a line with a name from FAULTS, or "ok"
  requests.txt  gets a line for each request: the address, and any Authorization

/oai takes seconds, /days only days, and /koha calls its format marcxml. /sru speaks 1.2, and /old 1.1. Pages have
two records. A request with a whole address, as a proxy gets it, is answered in the same way.
"""

import gzip
import ssl
import sys
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit
from xml.sax.saxutils import escape

PAGE = 2
HELD = "1 2026-01-05T10:00:00Z ebooks Lighthouses\n2 2026-01-06T10:00:00Z ebooks Tides\n3 2026-01-07T10:00:00Z maps Gull Bay\n"


def read(name, default=""):
    return Path(name).read_text() if Path(name).exists() else default


def held():
    return [line.split(" ", 3) for line in read("held.txt", HELD).splitlines()]


def marc(number, title):
    return (
        '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 i 4500</leader>'
        f'<controlfield tag="001">h{number}</controlfield>'
        '<controlfield tag="008">260105s2026    xxu           000 0 eng d</controlfield>'
        f'<datafield tag="245" ind1="0" ind2="0"><subfield code="a">{title}.</subfield></datafield></record>'
    )


def oai_reply(content):
    now = read("now.txt", "2026-02-01T08:30:00Z")
    return f'<?xml version="1.0"?>\n<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>{now}</responseDate>{content}</OAI-PMH>'


def oai_error(code):
    return oai_reply(f'<error code="{code}">It cannot be done.</error>')


def oai_item(number, stamp, title, prefix):
    header = f"<identifier>oai:example.org:{number}</identifier><datestamp>{stamp}</datestamp></header>"
    if title == "-":
        return f'<record><header status="deleted">{header}</record>'
    content = f"<dc><title>{title}</title></dc>" if prefix == "oai_dc" else marc(number, title)
    return f"<record><header>{header}<metadata>{content}</metadata></record>"


def oai(path, query):
    prefixes = {"marcxml" if path == "/koha" else "marc21": "MARC21slim.xsd", "oai_dc": "oai_dc.xsd"}
    if query.get("verb") == "Identify":
        return oai_reply(f"<Identify><granularity>YYYY-MM-DD{'' if path == '/days' else 'Thh:mm:ssZ'}</granularity></Identify>")
    if query.get("verb") == "ListMetadataFormats":
        formats = (f"<metadataFormat><metadataPrefix>{name}</metadataPrefix><schema>{schema}</schema></metadataFormat>" for name, schema in prefixes.items())
        return oai_reply(f"<ListMetadataFormats>{''.join(formats)}</ListMetadataFormats>")
    query.pop("apikey", None)
    if "resumptionToken" in query:
        if set(query) - {"verb", "resumptionToken"}:
            return oai_error("badArgument")
        query = dict(parse_qsl(query["resumptionToken"]))
    sizes = {len(query[name]) for name in ("from", "until") if name in query}
    if len(sizes) > 1 or (path == "/days" and sizes - {10}):
        return oai_error("badArgument")
    if query.get("metadataPrefix") not in prefixes:
        return oai_error("cannotDisseminateFormat")
    until = query.get("until", "9")
    found = [row for row in held() if query.get("from", "") <= row[1] and row[1][: len(until)] <= until and query.get("set", row[2]) == row[2]]
    if not found:
        return oai_error("noRecordsMatch")
    start = int(query.get("start", 0))
    items = "".join(oai_item(number, stamp, title, query["metadataPrefix"]) for number, stamp, _, title in found[start : start + PAGE])
    token = escape(urlencode(query | {"start": start + PAGE})) if start + PAGE < len(found) else ""
    return oai_reply(f'<ListRecords>{items}<resumptionToken completeListSize="{len(found)}">\n{token}</resumptionToken></ListRecords>')


def sru_reply(total, content):
    return f'<zs:searchRetrieveResponse xmlns:zs="urn:sru"><zs:numberOfRecords>{total}</zs:numberOfRecords>{content}</zs:searchRetrieveResponse>'


def diagnostic(number, message):
    return f"<diagnostic><uri>info:srw/diagnostic/1/{number}</uri><message>{message}</message></diagnostic>"


def sru_error(number, message, total=0):
    return sru_reply(total, f"<zs:diagnostics>{diagnostic(number, message)}</zs:diagnostics>")


def sru(path, query):
    if query.get("version") != ("1.1" if path == "/old" else "1.2"):
        return sru_error(5, "Unsupported version")
    if query.get("recordSchema") != ("MARC21-xml" if path == "/old" else "marcxml"):
        return sru_error(66, "Unknown schema")
    if query["query"].count('"') % 2:
        return sru_error(10, "Query syntax error")
    found = [row for row in held() if query["query"] == "all" or query["query"].split()[-1] in row[3].lower()]
    start = int(query["startRecord"]) - 1
    contents = (diagnostic(64, "Record unavailable") if title == "-" else marc(number, title) for number, _, _, title in found[start : start + PAGE])
    items = "".join(f"<zs:record><zs:recordData>{escape(content) if path == '/old' else content}</zs:recordData></zs:record>" for content in contents)
    return sru_reply(len(found), f"<zs:records>{items}</zs:records>")


# Each gives a status, headers and a body, from the request's path and the sound body.
FAULTS = {
    "ok": lambda path, body: (200, {}, body),
    "busy": lambda path, body: (503, {"Retry-After": "1"}, ""),
    "away": lambda path, body: (503, {"Retry-After": "86400"}, ""),
    "broken": lambda path, body: (500, {}, "Oops"),
    "missing": lambda path, body: (404, {}, "Not here"),
    "cut": lambda path, body: (200, {}, body[:-40]),
    "login": lambda path, body: (200, {}, "<html><title>Sign in</title></html>"),
    "moved": lambda path, body: (302, {"Location": path}, ""),
    "to-file": lambda path, body: (302, {"Location": Path("held.txt").absolute().as_uri()}, ""),
    "expired": lambda path, body: (200, {}, oai_error("badResumptionToken")),
    "same-token": lambda path, body: (200, {}, body.replace("start=4", "start=2")),
    "first-page": lambda path, body: (200, {}, sru("/sru", {"version": "1.2", "recordSchema": "marcxml", "query": "all", "startRecord": "1"})),
    "capped": lambda path, body: (200, {}, sru_error(61, "First record position out of range", 5)),
    "huge": lambda path, body: (200, {}, " " * 300_000_000),
    "silent": lambda path, body: time.sleep(60),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        with open("requests.txt", "a") as log:
            print(self.path, self.headers.get("Authorization", ""), file=log)
        fault, _, later = read("faults.txt").partition("\n")
        if fault:
            Path("faults.txt").write_text(later)
        address = urlsplit(self.path)
        sound = (sru if address.path in ("/sru", "/old") else oai)(address.path, dict(parse_qsl(address.query)))
        status, headers, body = FAULTS[fault or "ok"](self.path, sound)
        content = body.encode()
        if "gzip" in self.headers.get("Accept-Encoding", ""):
            content, headers = gzip.compress(content, 1), headers | {"Content-Encoding": "gzip"}
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(content)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)


server = ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), Handler)
if len(sys.argv) > 2:
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(sys.argv[2])
    server.socket = tls.wrap_socket(server.socket, server_side=True)
server.serve_forever()
