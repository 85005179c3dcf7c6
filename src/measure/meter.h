/* Anything that reads light. */
#ifndef DILA_MEASURE_METER_H
#define DILA_MEASURE_METER_H

#include "color/survey.h"
#include "measure/device.h"

enum meter_result {
    METER_READ,
    METER_BACK, /* the person wants the patch before this one again */
    METER_FAILED,
};

/* The first member of each kind's own struct. */
struct meter {
    /* `patch` is what is on show. */
    enum meter_result (*read)(struct meter *meter, struct triple patch, struct triple *light,
                              struct error *error);
    /* Frees it too. */
    void (*close)(struct meter *meter);
};

struct meter_kind {
    struct device_kind device;
    struct meter *(*open)(const struct device_setup *setup, struct error *error);
    bool by_hand;
    bool opens_serial_ports; /* as it starts, to look for instruments */
};

/* What --meter takes, or NULL. It starts nothing. */
const struct meter_kind *meter_parse(const char *text, struct device_setup *setup,
                                     struct error *error);

#endif
