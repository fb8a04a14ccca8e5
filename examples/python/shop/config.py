class Settings:
    def __init__(self):
        self.free_shipping_from = 50
        self.shipping_fee = 5


settings = Settings()
