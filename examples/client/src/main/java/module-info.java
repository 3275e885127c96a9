module client {
    requires dfm.eval;
    requires dfm.io;
    requires dfm.spectral;
}
