/**
 * Many plans to their doses and one table. {@link org.gdsdose.batch.Batch} is the work on one patient or plan, wherever
 * it runs; {@link org.gdsdose.batch.CohortTable} gathers the results. Internal.
 */
@NullMarked
package org.gdsdose.batch;

import org.jspecify.annotations.NullMarked;
