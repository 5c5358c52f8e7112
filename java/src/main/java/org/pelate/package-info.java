/**
 * Treatment effects from observational data by pseudo-empirical likelihood (Huang, Wu and Zeng). Start at
 * {@link org.pelate.Pelate}. The packages under {@code org.pelate.internal} and {@code org.pelate.bridge} are not part
 * of the API and may change in any release.
 */
package org.pelate;
