package org.ctwedge.internal.likelihood.reduction;

import org.jspecify.annotations.Nullable;

/**
 * What a binary or count model puts in place of the outcome, at one step of its iteration. The
 * arrays have a value a row.
 *
 * @param y the working response, less what {@code taken} explains of it
 * @param weight each row's precision: its people under GEE, and their number times v(μ) in a mixed
 *     model
 * @param squares the spread of the working response among a row's people
 * @param scale what multiplies each row of X, which under GEE is μ′/√v
 * @param taken the coefficients already taken out, so that the model is solved for the step from
 *     them
 * @param knownVariance whether σ² is 1, as in a mixed model, and not estimated
 */
public record WorkingResponse(
    double[] y,
    double @Nullable [] weight,
    double @Nullable [] squares,
    double @Nullable [] scale,
    double[] taken,
    boolean knownVariance) {}
