"""Reads a file in Prometheus's text format with Prometheus's own client library, and prints its samples as JSON."""

import json
import sys

from prometheus_client.parser import text_string_to_metric_families


def main() -> None:
    with open(sys.argv[1], encoding="utf-8", newline="") as file:
        families = list(text_string_to_metric_families(file.read()))
    samples = [
        {"name": each.name, "labels": each.labels, "value": each.value, "type": family.type, "help": family.documentation}
        for family in families
        for each in family.samples
    ]
    json.dump(samples, sys.stdout)


main()
