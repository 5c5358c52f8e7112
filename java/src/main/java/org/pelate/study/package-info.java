/** The simulation study of Huang, Wu and Zeng, section 5. Start at {@link org.pelate.study.Study}. */
package org.pelate.study;
