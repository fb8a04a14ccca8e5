// Package rates holds a plain struct that could become a singleton.
package rates

import "fmt"

// Table prints amounts in one currency.
type Table struct {
	currency string
}

// NewTable makes a table for the currency.
func NewTable(currency string) *Table {
	return &Table{currency: currency}
}

// Show formats an amount.
func (t *Table) Show(cents int) string {
	return fmt.Sprintf("%d.%02d %s", cents/100, cents%100, t.currency)
}
