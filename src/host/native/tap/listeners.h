/* Who listens to one pad, and the records that each of them gets of what passes it. */
#ifndef VF_LISTENERS_H
#define VF_LISTENERS_H

#include "buffers.h"

/* Listeners are only ever added, so readers need no lock. */
typedef _Atomic(struct VfListener *) VfListeners;

/* One thread at a time. A receiver that listens already stays as it is. */
void vf_listeners_add(VfListeners *listeners, uint32_t receiver, unsigned watch, int hash_type, const VfFrameLayout *layout);
void vf_listeners_set_layout(VfListeners *listeners, uint32_t receiver, const VfFrameLayout *layout);
void vf_listeners_mute(VfListeners *listeners, uint32_t receiver);
void vf_listeners_free(VfListeners *listeners);

void vf_see_buffer(VfListeners *listeners, VfGstBuffer *buffer, uint32_t conditions);
void vf_see_list(VfListeners *listeners, void *list);
void vf_see_event(VfListeners *listeners, VfGstEvent *event, int travels_upstream);
/* After a chain function has taken one buffer. */
void vf_see_chained(VfListeners *listeners, int flow);
/* After a chain function has taken a buffer or a list. Returns `flow`. */
int vf_see_flow(VfListeners *listeners, VfGstPad *pad, int flow);
/* Calls `answer` itself, since the downstream caps must be known from before the answer. Returns what it returned. */
int vf_see_query(VfListeners *listeners, VfPadFunction answer, VfGstPad *pad, void *parent, VfGstQuery *query);

#endif
