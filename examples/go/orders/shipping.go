package orders

import "shop/config"

// Total adds the shipping to a price.
func Total(cents int) int {
	return cents + shipping(cents)
}

func shipping(cents int) int {
	if cents >= config.Current.FreeFromCents {
		return 0
	}
	return config.Current.ShippingCents
}
