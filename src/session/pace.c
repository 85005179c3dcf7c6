/* Learns how fast the peer answers, and how many commands it takes on a connection. */
#include "session/inside.h"

#define FIRST_RETEST SECONDS(30)
#define LAST_RETEST SECONDS(600)

void pace_measure(struct session *session, usec trip)
{
    usec sorted[TRIPS_KEPT] = {0};
    session->pace.trips[session->pace.trip_count++ % TRIPS_KEPT] = trip;
    size_t count = LESSER(session->pace.trip_count, TRIPS_KEPT);
    for (size_t i = 0; i < count; i++) {
        size_t at = i;
        for (; at && sorted[at - 1] > session->pace.trips[i]; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = session->pace.trips[i];
    }
    session->status.round_trip = sorted[(count - 1) / 2];
}

usec pace_short_wait(const struct session *session)
{
    usec trip = session->status.round_trip;
    if (!trip)
        return FIRST_ANSWER_WAIT;
    /* With one command to a connection, no marker can catch an answer that is just late. */
    return session->status.capacity == CAPACITY_ONE ? GREATER(6 * trip, MS(250))
                                                    : GREATER(trip * 5 / 4, MS(40));
}

bool pace_tests_capacity(const struct session *session)
{
    return session->options.target.greets && session->status.capacity == CAPACITY_UNKNOWN &&
           session->answered > 0;
}

void pace_judge_capacity(struct session *session, bool took_second)
{
    session->pace.single_signs = took_second ? 0 : session->pace.single_signs + 1;
    if (took_second) {
        session->status.capacity = CAPACITY_MANY;
    } else if (session->pace.single_signs >= 2) {
        usec *pause = &session->pace.retest_pause;
        *pause = *pause ? LESSER(*pause * 4, LAST_RETEST) : FIRST_RETEST;
        session->pace.retest_at = loop_now(session->loop) + *pause;
        session->status.capacity = CAPACITY_ONE;
    }
}

void pace_doubt_capacity(struct session *session)
{
    if (session->status.capacity == CAPACITY_ONE && !session_motor_runs(session) &&
        loop_now(session->loop) >= session->pace.retest_at)
        session->status.capacity = CAPACITY_UNKNOWN;
}
