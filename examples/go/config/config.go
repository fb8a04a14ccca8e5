// Package config holds a singleton that is a package variable.
package config

// Config holds the shop's settings.
type Config struct {
	ShippingCents int
	FreeFromCents int
}

// Current is read by the whole program.
var Current = &Config{ShippingCents: 490, FreeFromCents: 5000}
