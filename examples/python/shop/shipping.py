from .config import settings


def shipping_fee(total):
    return 0 if total >= settings.free_shipping_from else settings.shipping_fee
