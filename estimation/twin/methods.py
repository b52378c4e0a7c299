"""The twin's methods by name."""

from estimation.twin import bonfanti
from estimation.twin.default.estimator import DEFAULT
from estimation.twin.method import Method
from estimation.twin.yung.method import METHOD as YUNG

METHODS: dict[str, Method] = {
    "default": DEFAULT,
    "yung": YUNG,
    "bonfanti-filter": bonfanti.FILTER,
    "bonfanti-network": bonfanti.NETWORK,
}
