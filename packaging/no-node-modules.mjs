// electron-builder's beforeBuild hook. All code is bundled, and `false` keeps it from rebuilding or packing node_modules.
export default () => false;
