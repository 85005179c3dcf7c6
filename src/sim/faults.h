/* The ways in which the simulator can be told to misbehave. */
#ifndef DILA_SIM_FAULTS_H
#define DILA_SIM_FAULTS_H

#include "base/error.h"
#include "catalog/catalog.h"

#include <stdio.h>

enum fault {
    FAULT_BYTEWISE,
    FAULT_JOINED,
    FAULT_NOISE,
    FAULT_STALE,
    FAULT_LATE,
    FAULT_IGNORE_SECOND,
    FAULT_CLOSE_AFTER_FIRST,
    FAULT_BUSY,
    FAULT_RESET_AFTER_CLOSE,
    FAULT_HELD,
    FAULT_SECOND_RESET,
    FAULT_SECOND_MUTE,
    FAULT_SLOW,
    FAULT_SLOW_LENS,
    FAULT_RESET_NO_ACK,
    FAULT_NO_SIGNAL,
    FAULT_NO_GREETING,
    FAULT_FLOOD,
    FAULT_SILENT,
    FAULT_UNPLUG,
    FAULT_RESTART,
    FAULT_MENU,
    FAULT_IGNORE,
    FAULT_MUTE,
    FAULT_DEAF_STOP,
    FAULT_SHARED,
    FAULT_PER_MODE,
    FAULT_RANDOM,
    FAULT_UNEVEN,
    FAULT_STALL,
    FAULT_LOST_FRAME,
    FAULT_LOST_ACK,
    FAULT_DEAF,
    FAULT_DEAF_PICTURE,
    FAULT_SIGNAL_DROP,
    FAULT_MODE_CHANGE,
    FAULT_INSTALLATION_CHANGE,
    FAULT_DEAF_AFTER_MODE,
    FAULT_WEATHER,
    FAULT_POWER_TRIES,
    FAULTS,
};

/* A fault that strikes once. */
struct mishap {
    enum fault fault;
    size_t frame;                  /* at the frame of this number, */
    const struct setting *setting; /* or at the next frame for this setting */
    bool on_write;                 /* that is an operation */
    usec lasts;
    bool past;
};

/* Zeroed, there are none. */
struct faults {
    bool has[FAULTS];
    usec time[FAULTS];
    size_t count[FAULTS];
    const struct setting *named[FAULTS];
    unsigned seed;
    struct mishap mishaps[16];
    size_t mishap_count;
};

/* NAME or NAME=ARGUMENT, or several with commas between. */
bool faults_add(struct faults *faults, const char *text, struct error *error);
/* The faults that strike frame number `frame`, counted from 1. */
struct faults faults_for_frame(struct faults *faults, size_t frame);
void faults_describe(FILE *out);

#endif
