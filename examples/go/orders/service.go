// Package orders fetches singletons that it could be given instead.
package orders

import (
	"shop/logs"
	"shop/rates"
)

// Service takes the orders of one branch.
type Service struct {
	branch string
}

// NewService opens a branch.
func NewService(branch string) *Service {
	return &Service{branch: branch}
}

// Place records an order.
func (s *Service) Place(cents int) {
	amount := rates.NewTable("EUR").Show(Total(cents))
	logs.GetLogger().Write(s.branch + " sold for " + amount)
}
