// Package logs holds a singleton in the once style.
package logs

import (
	"fmt"
	"sync"
)

// Logger numbers the lines that it prints.
type Logger struct {
	mu    sync.Mutex
	lines int
}

var (
	once   sync.Once
	shared *Logger
)

// GetLogger returns the shared Logger.
func GetLogger() *Logger {
	once.Do(func() {
		shared = &Logger{}
	})
	return shared
}

// Write prints one line.
func (l *Logger) Write(line string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lines++
	fmt.Printf("%d: %s\n", l.lines, line)
}
