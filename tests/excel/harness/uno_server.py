"""Relays UNO calls as JSON lines. Run by the system's Python, which is the one that has `uno`."""

import json
import sys
import time

import uno
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("LibreOffice did not start")


objects = [connect(sys.argv[1])]


def packed(value):
    if isinstance(value, tuple):
        return [packed(item) for item in value]
    if isinstance(value, uno.Enum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    objects.append(value)
    return {"object": len(objects) - 1}


def unpacked(value):
    if isinstance(value, list):
        return tuple(map(unpacked, value))
    if not isinstance(value, dict):
        return value
    if "object" in value:
        return objects[value["object"]]
    struct = uno.createUnoStruct("com.sun.star." + value.pop("struct"))
    for name, field in value.items():
        setattr(struct, name, unpacked(field))
    return struct


for line in sys.stdin:
    verb, target, name, arguments = json.loads(line)
    try:
        if verb == "set":
            result = setattr(objects[target], name, unpacked(arguments[0]))
        else:
            result = getattr(objects[target], name)
            result = result(*unpacked(arguments)) if verb == "call" else result
        reply = {"result": packed(result)}
    except Exception as error:
        reply = {"error": f"{name}: {error!r}"}
    print(json.dumps(reply), flush=True)
