#include "validate/validator.h"
