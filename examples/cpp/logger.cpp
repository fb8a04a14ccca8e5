#include "logger.h"

#include <iostream>

Logger& Logger::getInstance() {
    static Logger instance;
    return instance;
}

void Logger::write(const std::string& line) {
    std::cout << ++lines_ << ": " << line << '\n';
}
