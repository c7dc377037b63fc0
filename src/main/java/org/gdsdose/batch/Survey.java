package org.gdsdose.batch;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The plans of one patient or study, or else why they cannot be told. */
public record Survey(List<PlanTask> plans, @Nullable PlanResult failure) implements Serializable {}
