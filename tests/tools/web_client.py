"""A client of the panel's API."""

import http.client
import json
import socket

import wsproto
from wsproto import events

from driving import PATIENCE, takt


def add_user(state, name, role):
    made = takt("user", "add", name, "--role", role, "--generate", "--state", state)
    assert made.returncode == 0, made.stderr
    return made.stdout.strip()


class Browser:
    def __init__(self, runtime, tls=None, **headers):
        self.port = int(runtime.wait_for_log(r"panel on https?://\S+:(\d+)/").group(1))
        self.tls = tls
        self.headers = {"Host": f"127.0.0.1:{self.port}", **headers}

    def connect(self, receive_buffer=None):
        plain = socket.socket()
        plain.settimeout(PATIENCE)
        if receive_buffer:
            plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        plain.connect(("127.0.0.1", self.port))
        return self.tls.wrap_socket(plain, server_hostname="localhost") if self.tls else plain

    def ask(self, method, path, body=None, **headers):
        """The response, with its body as `text`."""
        connection = http.client.HTTPConnection("127.0.0.1")
        connection.sock = self.connect()
        connection.request(method, path, body, {"Content-Type": "application/json", **self.headers, **headers})
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def get(self, path):
        response = self.ask("GET", path)
        assert response.status == 200, response.text
        return json.loads(response.text)

    def post(self, path, **body):
        return self.ask("POST", path, json.dumps(body))

    def log_in(self, user, password):
        response = self.post("/api/login", user=user, password=password)
        if response.status == 200:
            self.headers["Cookie"] = response.headers["Set-Cookie"].split(";")[0]
        return response

    def write(self, values, **more):
        return self.post("/api/write", writes=[{"point": name, "value": value} for name, value in values.items()], **more)

    def value(self, point):
        return self.get(f"/api/points?point={point}")["points"][0]["value"]


class Refused(Exception):
    """With the status of the answer to the handshake."""


class Live:
    """The WebSocket."""

    def __init__(self, browser, receive_buffer=None):
        self.socket = browser.connect(receive_buffer)
        self.protocol = wsproto.WSConnection(wsproto.ConnectionType.CLIENT)
        others = [(name.encode(), value.encode()) for name, value in browser.headers.items() if name != "Host"]
        self.send(events.Request(browser.headers["Host"], "/api/live", extra_headers=others))
        self.events = self.read_events()
        answer = next(self.events, None)
        if not isinstance(answer, events.AcceptConnection):
            raise Refused(answer and answer.status_code)

    def send(self, event):
        self.socket.sendall(self.protocol.send(event))

    def subscribe(self, **what):
        self.send(events.TextMessage(json.dumps(what)))

    def read_events(self):
        try:
            while data := self.socket.recv(65536):
                self.protocol.receive_data(data)
                yield from self.protocol.events()
        except ConnectionResetError:
            pass

    def messages(self):
        """Until the server closes the connection."""
        text = ""
        for event in self.events:
            if isinstance(event, events.TextMessage):
                text += event.data
                if event.message_finished:
                    yield json.loads(text)
                    text = ""

    def next(self, kind, condition=lambda message: True):
        for _, message in zip(range(8 * PATIENCE), self.messages()):
            if message["type"] == kind and condition(message):
                return message
        raise AssertionError(f"no such message of type {kind} came")

    def next_value(self, point):
        return self.next("values", lambda message: point in message["values"])["values"][point]
