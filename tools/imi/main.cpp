#include "tools/imi/command_line.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(imi::tool::run_command_line(argc, argv));
}
