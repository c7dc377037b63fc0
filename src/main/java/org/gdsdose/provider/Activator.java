package org.gdsdose.provider;

import org.gdsdose.plugin.DosePlugin;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** Registers the plugin as an OSGi service. */
public final class Activator implements BundleActivator {
    @Override
    public void start(BundleContext context) {
        context.registerService(DosePlugin.class, new GdsDosePlugin(), null);
    }

    @Override
    public void stop(BundleContext context) {
        // The framework withdraws the service, and the plugin holds nothing.
    }
}
