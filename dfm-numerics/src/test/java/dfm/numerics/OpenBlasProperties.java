package dfm.numerics;

class OpenBlasProperties extends BackendContract {
    @Override
    protected Backend backend() {
        return new OpenBlas();
    }
}
