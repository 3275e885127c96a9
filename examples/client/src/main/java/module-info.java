module client {
    requires dfm.eval;
    requires dfm.io;
}
