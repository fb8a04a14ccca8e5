#pragma once

#include <string>

class Logger {
public:
    static Logger& getInstance();

    Logger(const Logger&) = delete;
    Logger& operator=(const Logger&) = delete;

    void write(const std::string& line);

private:
    Logger() = default;

    int lines_ = 0;
};
