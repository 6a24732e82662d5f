"""Describes what programs see, as sets of names. The release recorded them; the tests take them again."""

import argparse
import json
import shlex
from importlib import import_module

from django.db import transaction
from rest_framework.test import APIClient

from apps.accounts.models import User
from apps.cli.main import COMMANDS

KEYED_BY_DATA = {"places", "elements"}  # the keys below these are names from a network model


def key_paths(value, path=""):
    """`.cards[].settings[].id` and so on, for every key at any depth."""
    found = set()
    if isinstance(value, list):
        for item in value:
            found |= key_paths(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, inner in value.items():
            found.add(f"{path}.{key}")
            if key not in KEYED_BY_DATA:
                found |= key_paths(inner, f"{path}.{key}")
    return found


def _schema_names(node, schemas, path, is_request=False):
    if "$ref" in node:
        node = schemas[node["$ref"].rsplit("/", 1)[1]]
    found = {f"{path} = {option}" for option in node.get("enum", ())}
    for inner in (*node.get("allOf", ()), *node.get("oneOf", ()), *node.get("anyOf", ())):
        found |= _schema_names(inner, schemas, path, is_request)
    for word, mark in (("items", "[]"), ("additionalProperties", ".*")):
        if isinstance(node.get(word), dict):
            found |= _schema_names(node[word], schemas, path + mark, is_request)
    for key, inner in node.get("properties", {}).items():
        found |= {f"{path}.{key}"} | _schema_names(inner, schemas, f"{path}.{key}", is_request)
        if is_request and key not in node.get("required", ()):
            found.add(f"{path}.{key} is optional")
    return found


def schema_names(schema):
    """Each operation with its parameters, keys and options."""
    schemas, found = schema["components"]["schemas"], set()
    for route, operations in schema["paths"].items():
        for method, operation in operations.items():
            name = f"{method.upper()} {route}"
            found |= {name} | {f"{name} ?{each['name']}" for each in operation.get("parameters", ())}
            for part, body in {"request": operation.get("requestBody", {}), **operation["responses"]}.items():
                for content in body.get("content", {}).values():
                    found |= _schema_names(content["schema"], schemas, f"{name} {part} ", part == "request")
    return found


def method_names(methods):
    """Of the answer to `/api/methods/`."""
    found = set()
    for method in methods:
        for part in ("roles", "inputs", "coefficients", "faults", "menus"):
            found |= {f"{method['key']} {part} {each['key']}" for each in method[part]}
    return found


def table_names(methods):
    return {
        f"{key} {name} {field.name}"
        for key, method in methods.items()
        for name, model in method.inputs.tables.items()
        for field in model._meta.fields
    }


def row_names(menus):
    return {f"{menu.key} {row.key} id={row.id}" for menu in menus.values() for row in menu.rows.values()}


def setting_names(cards):
    """Of the cards in `calc --json`."""
    return {
        f"{card['calculation']} / {card['role']} / {row['key']} id={row['id']}"
        for card in cards
        for row in card["settings"]
    }


def command_names():
    found = set()
    for name in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"apps.cli.{name}_command").add_arguments(parser)
        for position, action in enumerate(parser._actions):
            for flag in action.option_strings or [f"argument {position}"]:
                found |= {f"{name} {flag}"} | {f"{name} {flag} {choice}" for choice in action.choices or ()}
                if not action.required:
                    found.add(f"{name} {flag} is optional")
    return found


def answer(login, method, address, body):
    """The status and the JSON keys. Whatever the request changes is undone."""
    client = APIClient(SERVER_NAME="localhost")
    client.force_authenticate(User.objects.get(username=login))
    with transaction.atomic():
        response = client.generic(method, address, json.dumps(body) if body else "", "application/json")
        transaction.set_rollback(True)
    is_json = response.get("Content-Type", "").startswith("application/json")
    return response.status_code, sorted(key_paths(json.loads(response.content))) if is_json else []


def words_of(command, folder):
    """With its files looked for in the folder."""
    return [folder / word if "." in word else word for word in shlex.split(command)]
