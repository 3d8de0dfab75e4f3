#include "spec/source.hpp"
