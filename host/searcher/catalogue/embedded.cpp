// The catalogues' files.
#include "common/system/embedded.h"

BURSTCODE_EMBED(burstcode_catalogue, BURSTCODE_GENERATED_DIR "/catalogue.csv");
BURSTCODE_EMBED(burstcode_longest_catalogue, BURSTCODE_SOURCE_DIR "/data/catalogue/longest.csv");
BURSTCODE_EMBED(burstcode_distance_catalogue, BURSTCODE_SOURCE_DIR "/data/catalogue/distance.csv");
