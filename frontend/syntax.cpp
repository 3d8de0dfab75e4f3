#include "frontend/syntax.hpp"
