#include "engine/runtime/primitives.hpp"
