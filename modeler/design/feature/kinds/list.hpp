// One line for each file of this folder. The file defines `NAME_kinds` and `NAME_builders`.
#pragma once

#define MAQUETTE_FEATURE_FILES(FILE) \
  FILE(sweep)                        \
  FILE(hole)                         \
  FILE(gear)                         \
  FILE(transition)                   \
  FILE(datum)                        \
  FILE(pattern)                      \
  FILE(direct)                       \
  FILE(relief)                       \
  FILE(wall)                         \
  FILE(pipe)
