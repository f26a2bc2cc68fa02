// The burstcode command.
#include "cli/app.h"

int main(int argument_count, char** arguments) {
  return burstcode::cli::run(argument_count, arguments);
}
